#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <thread>

#include "io/files.hpp"

namespace pottsbp::io_test {
namespace {

namespace fs = std::filesystem;

void replace(const std::string& path, std::string_view text) {
  OutputFile file(path);
  file.write(text);
  file.commit();
}

// Returns the child's wait status.
int run_in_child(const std::function<int()>& body) {
  const pid_t child = fork();
  if (child == 0) _exit(body());
  int status = 0;
  waitpid(child, &status, 0);
  return status;
}

TEST(OutputFile, AppearsOnlyOnCommitAndKeepsTheMode) {
  const Folder folder;
  const std::string path = folder.write("out", "old");
  fs::permissions(path, fs::perms(0640));
  OutputFile file(path);
  file.write("new");
  file.finish();
  EXPECT_EQ(contents(path), "old");
  file.commit();
  EXPECT_EQ(contents(path), "new");
  EXPECT_EQ(fs::status(path).permissions(), fs::perms(0640));
  EXPECT_EQ(folder.file_count(), 1);
  EXPECT_THROW(file.write("more"), IoError);
}

constexpr uid_t some_owner = 12345;
constexpr uid_t another_user = 12346;

uid_t owner_of(const std::string& path) {
  struct stat status {};
  stat(path.c_str(), &status);
  return status.st_uid;
}

TEST(OutputFile, KeepsTheOwnerWhoeverWrites) {
  const Folder folder;
  const std::string path = folder.write("out", "older and longer");
  if (chown(path.c_str(), some_owner, some_owner) != 0)
    GTEST_SKIP() << "needs the right to change owners";
  fs::permissions(path, fs::perms(0666));
  replace(path, "by root, at some length");
  EXPECT_EQ(owner_of(path), some_owner);
  for (const fs::perms mode : {fs::perms(0777), fs::perms(01777)}) {
    fs::permissions(folder.path(""), mode);
    const std::string text = "in " + std::to_string(static_cast<int>(mode));
    const int status = run_in_child([&] {
      if (setgid(another_user) != 0 || setuid(another_user) != 0) return 2;
      return error_of<IoError>([&] { replace(path, text); }) == "nothing was thrown" ? 0 : 1;
    });
    EXPECT_EQ(status, 0);
    EXPECT_EQ(contents(path), text);
    EXPECT_EQ(owner_of(path), some_owner);
    EXPECT_EQ(folder.file_count(), 1);
  }
}

TEST(OutputFile, WritesToThePipeOfAnotherProcess) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  const std::string path = "/proc/" + std::to_string(getpid()) + "/fd/" + std::to_string(ends[1]);
  ASSERT_EQ(run_in_child([&] {
              return error_of<IoError>([&] { replace(path, "x"); }) == "nothing was thrown" ? 0 : 1;
            }),
            0);
  char byte = 0;
  EXPECT_EQ(read(ends[0], &byte, 1), 1);
  EXPECT_EQ(byte, 'x');
  for (const int end : ends) close(end);
}

TEST(OutputFile, DoesNotReplaceAPartOfItsInput) {
  const Folder folder;
  const std::vector<std::string> inputs{folder.path("")};
  EXPECT_THROW(OutputFile(folder.write("part-0", "a b\n"), inputs), IoError);
}

TEST(OutputFile, LeavesNothingWhenDroppedOrStopped) {
  const Folder folder;
  OutputFile(folder.path("out.gz")).write("new");
  std::stop_source stop;
  {
    OutputFile file(folder.path("out"), {}, stop.get_token());
    file.write("new");
    stop.request_stop();
    EXPECT_THROW(file.commit(), Cancelled);
  }
  EXPECT_EQ(folder.file_count(), 0);
}

TEST(OutputFile, LeavesNothingWhenKilled) {
  const Folder folder;
  const std::string path = folder.write("out", "old");
  const int nameless = open(folder.path("").c_str(), O_TMPFILE | O_WRONLY, 0600);
  if (nameless < 0) GTEST_SKIP() << "this file system has no nameless files";
  close(nameless);
  const int status = run_in_child([&] {
    OutputFile file(path);
    file.write("new");
    return raise(SIGKILL);
  });
  EXPECT_TRUE(WIFSIGNALED(status));
  EXPECT_EQ(contents(path), "old");
  EXPECT_EQ(folder.file_count(), 1);
}

TEST(OutputFile, CannotBeCommittedAfterAFailedWrite) {
  const Folder folder;
  for (const char* name : {"out", "out.gz"}) {
    const std::string path = folder.write(name, "old");
    const int status = run_in_child([&] {
      const rlimit limit{1000, 1000};
      std::signal(SIGXFSZ, SIG_IGN);
      setrlimit(RLIMIT_FSIZE, &limit);
      OutputFile file(path);
      const std::string first = error_of<IoError>([&] { file.write(path_rows(100'000)); });
      const std::string second = error_of<IoError>([&] { file.commit(); });
      return first.starts_with("cannot write") && second.starts_with("cannot write") ? 0 : 1;
    });
    EXPECT_EQ(status, 0);
    EXPECT_EQ(contents(path), "old");
  }
  EXPECT_EQ(folder.file_count(), 2);
}

TEST(OutputFile, ChecksThePathAtOnce) {
  const Folder folder;
  for (const std::string& path : {folder.path("no/out"), folder.path(""), folder.path("new/"),
                                  folder.path(std::string(300, 'x')), std::string()}) {
    EXPECT_THROW(OutputFile{path}, IoError) << path;
  }
}

TEST(OutputFile, RefusesToOverwriteAnInput) {
  const Folder folder;
  const std::vector<std::string> inputs{folder.write("in", "a b\n"), folder.path("planned")};
  fs::create_symlink("in", folder.path("soft"));
  fs::create_hard_link(inputs[0], folder.path("hard"));
  for (const char* name : {"in", "./in", "soft", "hard", "./planned"}) {
    EXPECT_THAT(error_of<IoError>([&] { OutputFile(folder.path(name), inputs); }),
                HasSubstr("overwrite"));
  }
}

TEST(OutputFile, WritesThroughLinks) {
  const Folder folder;
  fs::create_symlink("real", folder.path("link"));
  for (const char* text : {"first", "second"}) {
    replace(folder.path("link"), text);
    EXPECT_TRUE(fs::is_symlink(folder.path("link")));
    EXPECT_EQ(contents(folder.path("real")), text);
  }
}

TEST(OutputFile, WritesToAPipe) {
  const Folder folder;
  ASSERT_EQ(mkfifo(folder.path("pipe").c_str(), 0600), 0);
  const std::string text = path_rows(20'000);
  const std::jthread writer([&] { replace(folder.path("pipe"), text); });
  EXPECT_EQ(contents(folder.path("pipe")), text);
}

TEST(OutputFile, AppendsToRedirectedStandardOutput) {
  const Folder folder;
  const std::string path = folder.write("log", "0");
  std::fflush(stdout);
  const int status = run_in_child([&] {
    dup2(open(path.c_str(), O_WRONLY | O_APPEND), STDOUT_FILENO);
    replace("-", "1");
    replace("/dev/stdout", "2");
    return 0;
  });
  EXPECT_EQ(status, 0);
  EXPECT_EQ(contents(path), "012");
}

}  // namespace
}  // namespace pottsbp::io_test
