#include <exception>

#include "base/model/status.hpp"
#include "binding.hpp"

namespace circuitlp::python {

nb::object to_str(std::string_view text) {
  PyObject* str = PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "surrogateescape");
  if (str == nullptr) throw nb::python_error();
  return nb::steal(str);
}

std::string to_text(nb::handle str) {
  PyObject* encoded = PyUnicode_AsEncodedString(str.ptr(), "utf-8", "surrogateescape");
  if (encoded == nullptr) throw nb::python_error();
  const auto bytes = nb::steal<nb::bytes>(encoded);
  return {bytes.c_str(), bytes.size()};
}

nb::list to_strs(std::span<const std::string> texts) {
  nb::list strs;
  for (const std::string& text : texts) strs.append(to_str(text));
  return strs;
}

std::vector<std::string> to_texts(nb::handle strs) {
  std::vector<std::string> texts;
  for (nb::handle str : strs) texts.push_back(to_text(str));
  return texts;
}

}  // namespace circuitlp::python

NB_MODULE(_core, core) {
  using namespace circuitlp::python;
  nb::set_leak_warnings(false);  // the library prints nothing, even if a program ends untidily
  nb::register_exception_translator([](const std::exception_ptr& thrown, void* /*payload*/) {
    try {
      std::rethrow_exception(thrown);
    } catch (const circuitlp::InputError& error) {
      PyErr_SetObject(PyExc_ValueError, to_str(error.what()).ptr());
    }
  });
  core.attr("version") = CIRCUITLP_VERSION;
  nb::list statuses;
  for (const circuitlp::StatusRow& row : circuitlp::status_rows) statuses.append(to_str(row.name));
  core.attr("statuses") = statuses;
  bind_model(core);
  bind_labels(core);
  bind_solve(core);
  bind_solver(core);
  bind_answers(core);
  bind_stored(core);
  bind_circuits(core);
}
