// The module gyroflux._library, which only gyroflux/library.py calls. It does not use NumPy's C
// interface, so that one build serves every version of NumPy.
#include <pybind11/pybind11.h>

#include <cmath>
#include <exception>
#include <utility>

#include "answer.hpp"
#include "call.hpp"
#include "gyroflux/request/input_error.hpp"
#include "inspiral_calls.hpp"
#include "interpreter.hpp"

namespace py = pybind11;

namespace gyroflux {
namespace {

py::object owned(PyObject* object) {
  if (object == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(object);
}

/// As a command line would hold it.
std::string bytes_of(py::handle text) {
  PyObject* encoded = PyUnicode_EncodeFSDefault(text.ptr());
  if (encoded == nullptr) {
    PyErr_Clear();
    throw InputError("an argument holds a character that the system cannot encode");
  }
  return py::bytes(owned(encoded));
}

py::object text_of(const std::string& bytes) {
  return owned(PyUnicode_DecodeUTF8(bytes.data(), std::ssize(bytes), "replace"));
}

py::object object_of(const Cell& cell) {
  if (const auto* text = std::get_if<std::string>(&cell)) return text_of(*text);
  if (const auto* flag = std::get_if<bool>(&cell)) return py::bool_(*flag);
  if (const auto* integer = std::get_if<std::int64_t>(&cell)) return py::int_(*integer);
  const auto* number = std::get_if<double>(&cell);
  if (number != nullptr && std::isfinite(*number)) return py::float_(*number);
  return py::none();
}

/// The bytes of its doubles if it has some and nothing else, or else a list.
py::object column_of(const Answer& pieces, std::size_t column, std::size_t width) {
  const auto for_each_cell = [&](const auto& visit) {
    for (const std::vector<Cell>& cells : pieces) {
      for (std::size_t i = column; i < cells.size(); i += width) visit(cells[i]);
    }
  };
  std::vector<double> numbers;
  bool has_number = false;
  bool has_other = false;
  for_each_cell([&](const Cell& cell) {
    const auto* number = std::get_if<double>(&cell);
    const bool is_finite = number != nullptr && std::isfinite(*number);
    numbers.push_back(is_finite ? *number : missing);
    has_number = has_number || is_finite;
    has_other = has_other || (number == nullptr && !std::holds_alternative<std::monostate>(cell));
  });
  if (has_number && !has_other) {
    return py::bytearray(reinterpret_cast<const char*>(numbers.data()),
                         numbers.size() * sizeof(double));
  }
  py::list list;
  for_each_cell([&](const Cell& cell) { list.append(object_of(cell)); });
  return list;
}

Call call_of(const std::string& command, const py::dict& flags, const py::dict& points) {
  Call call{command, {}, {}};
  for (const auto& [flag, word] : flags) call.arguments.given[bytes_of(flag)] = {bytes_of(word)};
  for (const auto& [flag, words] : points) {
    std::vector<std::string>& own = call.points[bytes_of(flag)];
    for (const py::handle word : words) own.push_back(bytes_of(word));
    if (own.empty()) throw InputError(bytes_of(flag) + " is empty");
  }
  return call;
}

py::dict rows(const std::string& command, const py::dict& flags, const py::dict& points,
              int threads, const py::function& note, const py::function& report,
              const py::function& refuse) {
  const Call call = call_of(command, flags, points);
  std::vector<std::string> columns;
  Answer pieces;
  Remarks remarks;
  attend(threads, report, [&](const Attended& work) {
    Query query = read_query(call, work.workers, remarks);
    for (const std::string& text : remarks.notes) work.interlude([&] { note(text_of(text)); });
    work.total = query.requests.size();
    pieces = answer(query, work.workers, work.done);
    columns = std::move(query.columns);
  });
  for (const auto& [point, reason] : remarks.refused_points) refuse(point, text_of(reason));
  py::dict table;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    table[columns[i].c_str()] = column_of(pieces, i, columns.size());
  }
  return table;
}

}  // namespace
}  // namespace gyroflux

PYBIND11_MODULE(_library, module) {
  static const py::handle input_error =
      py::exception<gyroflux::InputError>(module, "InputError").release();
  // A message may quote a file that is not UTF-8.
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const gyroflux::InputError& error) {
      PyErr_SetObject(input_error.ptr(), gyroflux::text_of(error.what()).ptr());
    } catch (const std::logic_error& error) {
      PyErr_SetObject(PyExc_RuntimeError, gyroflux::text_of(error.what()).ptr());
    }
  });
  module.def("rows", gyroflux::rows);
  gyroflux::define_inspiral_calls(module);
}
