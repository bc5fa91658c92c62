#pragma once

// The only door to CLI11, whose header takes longer to compile than all the rest of a subcommand.

#include <fmt/format.h>

#include <functional>
#include <iosfwd>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "detect/option_text.hpp"
#include "frontend/usage.hpp"

namespace CLI {
class App;
}

namespace pottsbp::cli {

// Declares a command's arguments. Each is bound to a variable, whose value is shown as the default
// and which must live until the command has run.
class Command {
 public:
  using Parser = std::function<void(const std::string&)>;

  // The first sentence of `description` is the command's line in its parent's help.
  Command subcommand(const std::string& name, const std::string& description);
  void examples(const std::string& lines);
  // The heading of the arguments that follow.
  void heading(const std::string& text) { heading_ = text; }
  // What Program::run() does when the command line names this command.
  void action(std::function<void()> work);

  // `names` is as in "-o,--output"; one without a dash makes a required positional argument.
  void value(const std::string& names, const std::string& value_name, Parser parse,
             const std::string& help, const std::string& shown_default = "");
  void text(const std::string& names, const std::string& value_name, std::string& target,
            const std::string& help);
  void file(const std::string& names, std::string& target, const std::string& help) {
    text(names, "FILE", target, help);
  }
  void flag(const std::string& names, std::function<void()> set, const std::string& help);
  void flag(const std::string& names, bool& target, const std::string& help);

  template <typename Number>
  void number(const std::string& names, const std::string& value_name, Number& target,
              const std::string& help) {
    value(names, value_name, number_parser<Number>(target), help, fmt::format("{}", target));
  }

  template <typename Number>
  void number(const std::string& names, const std::string& value_name,
              std::optional<Number>& target, const std::string& help) {
    value(names, value_name, number_parser<Number>(target), help);
  }

  // The values are spelled as to_string() gives them.
  template <typename Enum>
  void choice(const std::string& names, Enum& target, const std::vector<Enum>& values,
              const std::string& help) {
    const auto choose = [&target, all = values](std::size_t i) { target = all[i]; };
    choice(names, words_for(values), choose, help, std::string(to_string(target)));
  }
  void choice(const std::string& names, const std::vector<std::string>& words,
              std::function<void(std::size_t)> choose, const std::string& help,
              const std::string& shown_default);

  // Makes two flags that are already declared contradict each other.
  void exclusive(const std::string& one, const std::string& other);
  // Lets a flag that is already declared stand several times. Its parser gets each value.
  void repeatable(const std::string& name);
  // Whether the command line has this flag.
  [[nodiscard]] bool given(const std::string& name) const;

 private:
  friend class Program;
  Command(CLI::App& app, std::function<void()>& chosen) : app_(&app), chosen_(&chosen) {}

  template <typename Number, typename Target>
  static Parser number_parser(Target& target) {
    return [&target](const std::string& word) { target = parse_number<Number>(word); };
  }

  CLI::App* app_;
  std::function<void()>* chosen_;
  std::string heading_ = "Options";
};

class Program {
 public:
  Program(const std::string& name, const std::string& description);
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  ~Program();

  [[nodiscard]] Command root();
  [[nodiscard]] Usage usage() const;

  // Parses the command line and runs the action that it names. Help goes to `out`, and errors to
  // `err`. Returns the exit code: 0, 1 for bad input or I/O, 2 for bad usage.
  int run(int argc, const char* const* argv, std::ostream& out, std::ostream& err);

 private:
  std::unique_ptr<CLI::App> app_;
  std::function<void()> chosen_;
};

}  // namespace pottsbp::cli
