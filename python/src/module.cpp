#include <cstring>
#include <exception>

#include "bindings.hpp"
#include "call.hpp"
#include "pottsbp/version.hpp"

namespace pottsbp::python {
namespace {

// A message may quote bytes of a file or of its name that are not UTF-8.
void set_error(PyObject* type, const Error& error) {
  const auto length = static_cast<Py_ssize_t>(std::strlen(error.what()));
  const auto message = nb::steal(PyUnicode_DecodeUTF8(error.what(), length, "backslashreplace"));
  if (message.is_valid()) PyErr_SetObject(type, message.ptr());
}

void translate_error(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const OptionError& error) {
    set_error(PyExc_ValueError, error);
  } catch (const InputError& error) {
    set_error(PyExc_ValueError, error);
  } catch (const IoError& error) {
    set_error(PyExc_OSError, error);
  } catch (const MemoryError& error) {
    set_error(PyExc_MemoryError, error);
  }
}

}  // namespace
}  // namespace pottsbp::python

NB_MODULE(_core, module) {
  namespace python = pottsbp::python;
  // Objects that outlive the interpreter, as in a daemon thread, are no concern of the user's.
  nanobind::set_leak_warnings(false);
  nanobind::register_exception_translator(python::translate_error);
  module.attr("version") = POTTSBP_VERSION;
  python::guard_fork();
  python::bind_options(module);
  python::bind_graph(module);
  python::bind_result(module);
  python::bind_side_information(module);
  python::bind_tables(module);
  python::bind_tracker(module);
  python::bind_table_checks(module);
}
