#include "pottsbp/options.hpp"

#include <type_traits>

#include "bindings.hpp"
#include "detect/option_table.hpp"
#include "detect/option_text.hpp"
#include "pottsbp/io.hpp"

namespace pottsbp::python {
namespace {

using Pairs = std::vector<std::pair<NodeId, CommunityId>>;

void bind_assignments(nb::class_<Options>& type, const char* name,
                      std::vector<Assignment> Options::*field) {
  type.def(name, [field](Options& self, const Pairs& pairs) {
    (self.*field).clear();
    for (const auto& [node, community] : pairs) (self.*field).push_back({node, community});
  });
}

void bind_detect_options(nb::module_& module) {
  nb::class_<Options> type(module, "Options");
  type.def(nb::init<>());
  for_each_option([&]<typename Value>(Value Options::*field, const OptionInfo& info) {
    // The names are literals, and so end in a null.
    if constexpr (std::is_enum_v<Value>) {
      bind_choice(type, info.name.data(), field, choices_of<Value>().back());
    } else {
      type.def_rw(info.name.data(), field);
    }
  });
  module.def("named_level", named_level);
  module.def("parse_bytes", parse_bytes);
  bind_assignments(type, "set_pins", &Options::pins);
  bind_assignments(type, "set_init", &Options::init);
}

void bind_read_options(nb::module_& module) {
  nb::class_<ReadOptions> type(module, "ReadOptions");
  type.def(nb::init<>())
      .def_rw("source_column", &ReadOptions::source_column)
      .def_rw("target_column", &ReadOptions::target_column)
      .def_rw("weight_column", &ReadOptions::weight_column)
      .def_rw("no_weights", &ReadOptions::no_weights)
      .def_rw("header", &ReadOptions::header)
      .def_rw("delimiter", &ReadOptions::delimiter)
      .def_rw("decimal", &ReadOptions::decimal)
      .def_rw("encoding", &ReadOptions::encoding)
      .def_rw("member", &ReadOptions::member)
      .def_rw("bipartite", &ReadOptions::bipartite);
  bind_choice(type, "format", &ReadOptions::format, Format::dimacs);
}

}  // namespace

void bind_options(nb::module_& module) {
  bind_detect_options(module);
  bind_read_options(module);
}

}  // namespace pottsbp::python
