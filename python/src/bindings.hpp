#pragma once

// The module pottsbp._core, which is private: pottsbp/_core.pyi describes it.

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/vector.h>

#include <span>
#include <string>
#include <string_view>

#include "detect/option_text.hpp"
#include "pottsbp/error.hpp"

namespace pottsbp::python {

namespace nb = nanobind;

template <class T>
using Column = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;

template <class T>
std::span<const T> span_of(const Column<T>& column) {
  return {column.data(), column.size()};
}

void bind_graph(nb::module_& module);
void bind_options(nb::module_& module);
void bind_result(nb::module_& module);
void bind_side_information(nb::module_& module);
void bind_table_checks(nb::module_& module);
void bind_tables(nb::module_& module);
void bind_tracker(nb::module_& module);

// The value from 0 to `last` that `name_of` calls `name`.
template <class Enum, class NameOf>
Enum parse_choice(std::string_view option, std::string_view name, Enum last, NameOf name_of) {
  std::string choices;
  for (int i = 0; i <= static_cast<int>(last); ++i) {
    const std::string_view choice = name_of(static_cast<Enum>(i));
    if (choice == name) return static_cast<Enum>(i);
    choices.append(i == 0 ? "'" : ", '").append(choice).append("'");
  }
  throw OptionError(std::string(option) + " must be one of " + choices + ", not '" +
                    std::string(name) + "'");
}

inline Duplicates parse_duplicates(std::string_view name) {
  const std::vector<std::string> words = words_for_duplicates();
  return parse_choice("duplicates", name, Duplicates::error, [&](Duplicates rule) {
    return std::string_view(words.at(static_cast<std::size_t>(rule)));
  });
}

template <class Class, class Enum>
void bind_choice(nb::class_<Class>& type, const char* option, Enum Class::*field, Enum last) {
  const auto name_of = [](Enum value) { return to_string(value); };
  type.def_prop_rw(
      option, [=](const Class& self) { return name_of(self.*field); },
      [=](Class& self, std::string_view name) {
        self.*field = parse_choice(option, name, last, name_of);
      });
}

}  // namespace pottsbp::python
