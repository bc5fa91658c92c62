#include <algorithm>
#include <utility>

#include "io/output/compressor.hpp"
#include "io/reading.hpp"

namespace pottsbp {

struct OutputFile::State {
  enum class Stage : std::uint8_t { writing, finished, committed, failed };

  State(const std::string& file_path, std::span<const std::string> inputs, std::stop_token stop)
      : path(file_path),
        destination(file_path, inputs, std::move(stop)),
        compressor(io::compressor_for(path, destination)) {}

  // In slices, since a compressor is slow to notice a stop.
  void compress(std::string_view bytes) const {
    constexpr std::size_t slice = std::size_t{1} << 16;
    for (; !bytes.empty(); bytes.remove_prefix(std::min(slice, bytes.size()))) {
      destination.check_stop();
      compressor->write(bytes.substr(0, slice));
    }
  }

  // After a step has thrown, part of the data is missing, so no further step may succeed.
  template <typename Action>
  void step(Stage from, Stage to, const Action& action) {
    if (stage != from) {
      throw IoError(
          fmt::format("cannot write {}: {}", path,
                      stage == Stage::failed ? "an earlier write failed" : "it is finished"));
    }
    stage = Stage::failed;
    destination.check_stop();
    action();
    stage = to;
  }

  std::string path;
  io::Destination destination;
  std::unique_ptr<io::Compressor> compressor;
  Stage stage = Stage::writing;
};

OutputFile::OutputFile(const std::string& path, std::span<const std::string> inputs,
                       std::stop_token stop)
    : state_(std::make_unique<State>(path, inputs, std::move(stop))) {}
OutputFile::OutputFile(OutputFile&& other) noexcept = default;
OutputFile& OutputFile::operator=(OutputFile&& other) noexcept = default;
OutputFile::~OutputFile() = default;

const std::string& OutputFile::path() const noexcept { return state_->path; }

void OutputFile::write(std::string_view bytes) {
  state_->step(State::Stage::writing, State::Stage::writing, [&] {
    state_->compressor ? state_->compress(bytes) : state_->destination.write(bytes);
  });
}

void OutputFile::finish() {
  if (state_->stage == State::Stage::finished) return;
  state_->step(State::Stage::writing, State::Stage::finished, [&] {
    if (state_->compressor) state_->compressor->finish();
    state_->destination.finish();
  });
}

void OutputFile::commit() {
  finish();
  state_->step(State::Stage::finished, State::Stage::committed,
               [&] { state_->destination.commit(); });
}

}  // namespace pottsbp
