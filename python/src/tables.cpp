// Edges from Arrow streams, NumPy integers and lists of strings.

#include <algorithm>
#include <array>
#include <deque>
#include <utility>

#include "arrow_stream.hpp"
#include "bindings.hpp"
#include "call.hpp"
#include "edge_columns.hpp"

namespace pottsbp::python {
namespace {

// So many rows repay a call, yet take little memory and hold the GIL only briefly.
constexpr std::int64_t rows_per_call = 1 << 19;

std::string_view spelling(const arrow::Type& type, const arrow::Array& column, std::int64_t row,
                          io::Integer::Digits& room) {
  if (type.kind == arrow::Kind::other) return "";
  const std::optional<arrow::Cell> cell = arrow::Cell::at(type, column, row);
  if (!cell) return "";
  if (type.kind == arrow::Kind::text || type.kind == arrow::Kind::bytes) return cell->text();
  const std::optional<io::Integer> id = cell->integer();
  return id ? id->spell(room) : "";
}

class ArrowTable {
 public:
  using Batches = std::deque<arrow::Owned<arrow::Array>>;

  explicit ArrowTable(nb::handle source) : stream_(source) {}

  // Each name with its kind, or nothing for a stream that is a single column.
  [[nodiscard]] std::optional<std::vector<std::pair<std::string, std::string>>> columns() const {
    const arrow::Schema& schema = stream_.schema();
    if (std::string_view(schema.format) != "+s") return std::nullopt;
    constexpr std::array kinds{"integer", "real", "boolean", "text", "bytes", "other"};
    std::vector<std::pair<std::string, std::string>> found;
    for (std::int64_t column = 0; column < schema.child_count; ++column) {
      const char* const name = schema.children[column]->name;
      found.emplace_back(name != nullptr ? name : "",
                         kinds.at(static_cast<std::size_t>(type_of(column).kind)));
    }
    return found;
  }

  [[nodiscard]] arrow::Type type_of(std::int64_t column) const {
    return arrow::Type::of(*stream_.schema().children[column]);
  }

  // Empty at the end.
  Batches next_batches() {
    if (!held_.empty()) return std::exchange(held_, {});
    Batches batches;
    for (std::int64_t rows = 0; !ended_ && rows < rows_per_call;) {
      arrow::Owned<arrow::Array> batch = stream_.next();
      ended_ = batch.release == nullptr;
      if (!ended_) rows += batches.emplace_back(std::move(batch)).length;
    }
    return batches;
  }

  // The first cells of a column as text, which is empty for a null and for what names no node. The
  // rows stay to be read.
  std::vector<nb::bytes> head(std::int64_t column, std::size_t count) {
    if (held_.empty()) held_ = next_batches();
    const arrow::Type type = type_of(column);
    std::vector<nb::bytes> cells;
    io::Integer::Digits room;
    for (const arrow::Array& rows : held_) {
      for (std::int64_t row = 0; row < rows.length && cells.size() < count; ++row) {
        const std::string_view text =
            spelling(type, *rows.children[column], rows.offset + row, room);
        cells.emplace_back(text.data(), text.size());
      }
    }
    return cells;
  }

 private:
  ArrowStream stream_;
  Batches held_;  // Read for head(), and not yet handed out.
  bool ended_ = false;
};

template <typename T>
nb::object array_of(const std::vector<io::Integer>& integers) {
  auto values = std::make_unique<std::vector<T>>(integers.size());
  std::ranges::transform(integers, values->begin(), [](io::Integer id) { return T(id.bits); });
  T* const data = values->data();
  const nb::capsule owner(values.release(),
                          [](void* held) noexcept { delete static_cast<std::vector<T>*>(held); });
  return nb::cast(nb::ndarray<nb::numpy, T, nb::ndim<1>>(data, {integers.size()}, owner));
}

// `integers` ascend. They become a list where no type of NumPy's holds them all.
nb::object names_of(const std::vector<io::Integer>& integers) {
  if (integers.empty() || integers.back() <= io::Integer::of(INT64_MAX)) {
    return array_of<std::int64_t>(integers);
  }
  if (integers.front().natural) return array_of<std::uint64_t>(integers);
  nb::list names;
  for (const io::Integer id : integers) {
    id.natural ? names.append(id.bits) : names.append(static_cast<std::int64_t>(id.bits));
  }
  return names;
}

void add_batches(EdgeColumns& columns, std::span<const EdgeColumns::Batch> batches,
                 Threads threads) {
  Call call;
  call.run_parallel(threads, [&] { columns.add(batches, call.stop()); });
}

// The columns and the names of their nodes.
nb::tuple finished(std::unique_ptr<EdgeColumns> columns, Threads threads) {
  nb::object names;
  if (columns->has_integers_only()) {
    Call call;
    std::vector<io::Integer> integers;
    call.run_parallel(threads, [&] { integers = columns->finish_integers(call.stop()); });
    names = names_of(integers);
  } else {
    names = nb::cast(columns->finish_names());
  }
  return nb::make_tuple(nb::cast(columns.release(), nb::rv_policy::take_ownership), names);
}

nb::tuple number_table(ArrowTable& table, std::int64_t source, std::int64_t target,
                       std::optional<std::int64_t> weight, Threads threads) {
  EdgeColumns::Types types{table.type_of(source), table.type_of(target)};
  if (weight) types.weight = table.type_of(*weight);
  auto columns = std::make_unique<EdgeColumns>(types);
  while (true) {
    const auto held = table.next_batches();
    if (held.empty()) return finished(std::move(columns), threads);
    std::vector<EdgeColumns::Batch> batches;
    for (const arrow::Array& rows : held) {
      batches.push_back({&rows, rows.children[source], rows.children[target],
                         weight ? rows.children[*weight] : nullptr});
    }
    add_batches(*columns, batches, threads);
  }
}

// Adds two columns without nulls, of which the buffers after the first are given.
using Buffers = std::array<const void*, 3>;
void add_plain(EdgeColumns& columns, std::size_t rows, Buffers sources, Buffers targets,
               Threads threads) {
  std::array<arrow::Array, 2> arrays{};
  arrays[0].length = static_cast<std::int64_t>(rows);
  arrays[0].buffers = sources.data();
  arrays[1].buffers = targets.data();
  const EdgeColumns::Batch batch{&arrays[0], &arrays[0], &arrays[1]};
  add_batches(columns, {&batch, 1}, threads);
}

using IntegerColumn = nb::ndarray<nb::ro, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

nb::tuple number_integers(const IntegerColumn& sources, const IntegerColumn& targets,
                          Threads threads) {
  const auto type_of = [](const IntegerColumn& column) {
    using Layout = arrow::Type::Layout;
    const bool has_sign = column.dtype().code == nb::dtype<std::int64_t>().code;
    return arrow::Type{arrow::Kind::integer,
                       has_sign ? Layout::signed_integer : Layout::unsigned_integer,
                       column.itemsize()};
  };
  auto columns =
      std::make_unique<EdgeColumns>(EdgeColumns::Types{type_of(sources), type_of(targets)});
  add_plain(*columns, std::min(sources.size(), targets.size()), {nullptr, sources.data()},
            {nullptr, targets.data()}, threads);
  return finished(std::move(columns), threads);
}

// False for anything but a plain str that has a form in UTF-8.
bool append_text(io::PackedStrings& texts, PyObject* item) {
  if (!PyUnicode_CheckExact(item)) return false;
  Py_ssize_t length = 0;
  const char* const bytes = PyUnicode_AsUTF8AndSize(item, &length);
  if (bytes == nullptr) {
    PyErr_Clear();
    return false;
  }
  texts.push_back({bytes, static_cast<std::size_t>(length)});
  return true;
}

// `ends` has each edge's source and then its target. Gives None unless all are strings.
nb::object number_texts(const nb::list& ends, Threads threads) {
  const arrow::Type text = arrow::Type::of("U");
  auto columns = std::make_unique<EdgeColumns>(EdgeColumns::Types{text, text});
  std::array<io::PackedStrings, 2> sides;
  const auto count = static_cast<Py_ssize_t>(ends.size());
  for (Py_ssize_t at = 0; at < count;) {
    for (io::PackedStrings& side : sides) side.clear();
    for (const Py_ssize_t last = std::min(at + 2 * rows_per_call, count); at < last; ++at) {
      if (!append_text(sides[at % 2], PyList_GetItem(ends.ptr(), at))) return nb::none();
    }
    add_plain(*columns, sides[1].size(), {nullptr, sides[0].offsets.data(), sides[0].bytes.data()},
              {nullptr, sides[1].offsets.data(), sides[1].bytes.data()}, threads);
  }
  return finished(std::move(columns), threads);
}

}  // namespace

void bind_tables(nb::module_& module) {
  nb::class_<ArrowTable>(module, "ArrowTable")
      .def(nb::init<nb::handle>())
      .def_prop_ro("columns", &ArrowTable::columns)
      .def("head", &ArrowTable::head);
  // The arrays share the object's memory, and keep it alive.
  nb::class_<EdgeColumns>(module, "EdgeColumns")
      .def_prop_ro("ends",
                   [](EdgeColumns& self) {
                     return nb::ndarray<nb::numpy, NodeId, nb::ndim<2>>(self.edges().data(),
                                                                        {self.edges().size(), 2});
                   })
      .def_prop_ro("weights", [](EdgeColumns& self) {
        return nb::ndarray<nb::numpy, double, nb::ndim<1>>(self.weights().data(),
                                                           {self.weights().size()});
      });

  const auto threads = nb::arg("threads").none();
  module.def("number_table", number_table, nb::arg("table"), nb::arg("source"), nb::arg("target"),
             nb::arg("weight").none(), threads);
  module.def("number_integers", number_integers, nb::arg("sources").noconvert(),
             nb::arg("targets").noconvert(), threads);
  module.def("number_texts", number_texts, nb::arg("ends"), threads);
}

}  // namespace pottsbp::python
