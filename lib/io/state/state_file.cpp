#include "io/state/state_file.hpp"

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <optional>
#include <utility>

#include "io/checksum.hpp"
#include "io/formats/binary.hpp"
#include "io/output/rows.hpp"
#include "io/read.hpp"
#include "io/state/settings.hpp"
#include "track/stored.hpp"

namespace pottsbp {
namespace io {
namespace {

static_assert(sizeof(track::NodeHistory) == 12 && sizeof(track::StoredCommunity) == 24);

std::uint64_t checksum_of_header(const StateHeader& header) {
  return checksum({reinterpret_cast<const char*>(&header), offsetof(StateHeader, checksum)}, 0);
}

class BodyWriter {
 public:
  template <typename T>
  void value(const T& item) {
    bytes.append(reinterpret_cast<const char*>(&item), sizeof item);
  }
  template <typename List>
  void count(const List& items) {
    value(std::uint64_t{items.size()});
  }
  template <typename List>
  void array(const List& items) {
    count(items);
    if (!items.empty())
      bytes.append(reinterpret_cast<const char*>(items.data()), items.size() * sizeof items[0]);
  }

  std::string bytes;
};

class BodyReader {
 public:
  BodyReader(std::string_view bytes, const Reading& reading) : rest_(bytes), reading_(reading) {}

  template <typename T>
  void value(T& item) {
    take(&item, sizeof item);
  }
  template <typename List>
  void count(List& items, std::size_t least_item_bytes = 8) {
    std::uint64_t size = 0;
    value(size);
    require(size <= rest_.size() / least_item_bytes);
    items.resize(size);
  }
  template <typename List>
  void array(List& items) {
    count(items, sizeof items[0]);
    take(items.data(), items.size() * sizeof items[0]);
  }
  void end() const { require(rest_.empty()); }

 private:
  void require(bool holds) const {
    if (!holds)
      reading_.fail("the file is damaged: its arrays do not have the length that it gives");
  }
  void take(void* target, std::size_t bytes) {
    require(bytes <= rest_.size());
    if (bytes > 0) std::memcpy(target, rest_.data(), bytes);
    rest_.remove_prefix(bytes);
  }

  std::string_view rest_;
  const Reading& reading_;
};

// The one description of the body, for both directions.
template <typename Body>
void pass_through(Body& body, std::string& settings, track::Stored& stored) {
  body.array(settings);
  track::Fitted& fitted = stored.fitted;
  for (double* figure : {&fitted.typical_weight, &fitted.misfit, &fitted.sharpness,
                         &fitted.soft_evidence, &fitted.edits_left})
    body.value(*figure);
  std::uint32_t capped = fitted.capped_structure ? 1 : 0;
  body.value(capped);
  fitted.capped_structure = capped != 0;
  body.value(stored.level);
  body.count(stored.levels);
  for (track::StoredLevel& level : stored.levels) {
    body.value(level.next_number);
    body.value(level.range.lowest);
    body.value(level.range.highest);
    body.array(level.communities);
  }
  body.array(stored.leaves);
  body.array(stored.histories);
  body.array(stored.marginals.offsets);
  body.array(stored.marginals.communities);
  body.array(stored.marginals.probabilities);
}

// What is left of another source, as a stream of its own.
class Remainder : public Source {
 public:
  Remainder(Source& whole, std::uint64_t start) : whole_(whole), start_(start) {}

  [[nodiscard]] std::optional<std::uint64_t> size() const override {
    const std::optional<std::uint64_t> whole = whole_.size();
    return whole ? std::optional(*whole - std::min(*whole, start_)) : std::nullopt;
  }

 private:
  std::size_t read_some(std::span<char> buffer) override { return whole_.read(buffer); }

  Source& whole_;
  std::uint64_t start_;
};

StateHeader read_state_header(Source& source, const Reading& reading) {
  StateHeader header;
  const bool whole =
      source.read({reinterpret_cast<char*>(&header), sizeof header}) == sizeof header;
  if (std::string_view(header.magic.data(), header.magic.size()) != state_magic)
    reading.fail("this is no saved state; detect --save writes one");
  if (!whole) reading.fail("the file is truncated in its header");
  if (header.version != 1)
    reading.fail("this is version {} of the saved state, but only version 1 is read",
                 header.version);
  if (header.checksum != checksum_of_header(header) || header.reserved != 0)
    reading.fail("the file is damaged: the header fails its checksum");
  return header;
}

std::string read_state_body(Source& source, const StateHeader& header, const Reading& reading) {
  constexpr std::uint64_t step = 1 << 24;
  std::string body;
  body.reserve(std::min(header.body_bytes, source.size().value_or(0)));
  while (body.size() < header.body_bytes) {
    reading.check_stop();
    const std::size_t begin = body.size();
    body.resize(std::min(header.body_bytes, begin + step));
    if (source.read(std::span(body).subspan(begin)) < body.size() - begin)
      reading.fail("the file is truncated in its communities");
  }
  if (checksum(body, 0) != header.body_checksum)
    reading.fail("the file is damaged: its communities fail their checksum");
  return body;
}

}  // namespace

void StateHeader::seal(std::string_view body) {
  body_bytes = body.size();
  body_checksum = io::checksum(body, 0);
  checksum = checksum_of_header(*this);
}

LoadedState load_state(Source& source, Reading& reading) {
  track::Stored stored;
  std::string text;
  const StateHeader header = read_state_header(source, reading);
  {
    const std::string bytes = read_state_body(source, header, reading);
    BodyReader body(bytes, reading);
    pass_through(body, text, stored);
    body.end();
  }
  StateSettings settings = parse_settings(text, reading);
  Remainder rest(source, sizeof header + header.body_bytes);
  if (rest.peek(binary_magic.size()) != binary_magic)
    reading.fail("the file is truncated or damaged where its graph should begin");
  GraphFile graph = read_binary(rest, reading);
  stored.graph = graph.graph;
  stored.options = std::move(settings.options);
  try {
    return {{TrackerAccess::restore(stored), std::move(graph.names), std::move(settings.reading)},
            settings.numeric_names};
  } catch (const InputError& error) {
    reading.fail("the file is damaged: {}", error.what());
  }
}

LoadedState load_state(const std::string& path, const std::stop_token& stop) {
  const ReadOptions options{.stop = stop};
  Reading reading(path, options);
  std::optional<LoadedState> state;
  parse_checked(*open_file(path, stop), reading,
                [&](Source& source, Reading& own) { state = load_state(source, own); });
  if (!state) reading.fail("this is no saved state; detect --save writes one");
  return std::move(*state);
}

void save_state(OutputFile& file, const Tracker& tracker, const NodeNames& names,
                const ReadOptions& reading, bool numeric_names) {
  require_node_count(names, tracker.node_count(), "the tracker");
  track::Stored stored = TrackerAccess::store(tracker);
  std::string settings = settings_text({stored.options, reading, numeric_names});
  BodyWriter body;
  pass_through(body, settings, stored);
  StateHeader header;
  state_magic.copy(header.magic.data(), header.magic.size());
  header.seal(body.bytes);
  file.write({reinterpret_cast<const char*>(&header), sizeof header});
  file.write(body.bytes);
  write_binary(file, stored.graph, names);
}

}  // namespace io

StateFile read_state(const std::string& path, const std::stop_token& stop) {
  return io::load_state(path, stop).file;
}

void write_state(OutputFile& file, const Tracker& tracker, const NodeNames& names,
                 const ReadOptions& reading) {
  io::save_state(file, tracker, names, reading, false);
}

}  // namespace pottsbp
