// The extension module stretchproof._native: the one place that knows of Python. It has one class, since pybind11 is
// slow to compile; python/stretchproof/ builds the interface on it.
#include <pybind11/pybind11.h>

#include <memory>

#include "call.hpp"

namespace stretchproof::python {
namespace {

namespace py = pybind11;

std::unique_ptr<Call> start_call(const std::string& command, const py::dict& arguments) {
    Request::Values values;
    for (const auto& [name, given] : arguments) {
        Request::Value& value = values[name.cast<std::string>()];
        if (py::isinstance<py::list>(given)) {
            auto& texts = value.emplace<std::vector<std::string>>();
            for (const py::handle word : given) texts.push_back(word.cast<std::string>());
        } else {
            value = given.cast<std::string>();
        }
    }
    return std::make_unique<Call>(command, std::move(values));
}

// These two take the interpreter's lock back outside a destructor. While the interpreter exits, that ends a daemon
// thread by unwinding it, which would abort the process from within a destructor.

py::object next_message(Call& call) {
    PyThreadState* const state = PyEval_SaveThread();
    const std::optional<Message> message = call.next();
    PyEval_RestoreThread(state);
    if (!message) return py::none();
    py::list files;
    for (const std::string& file : message->files) files.append(py::bytes(file));
    return py::make_tuple(message->kind, py::bytes(message->text), files);
}

void close_call(Call& call) {
    PyThreadState* const state = PyEval_SaveThread();
    call.close();
    PyEval_RestoreThread(state);
}

void answer_call(Call& call, int machine) { call.answer(machine < 0 ? std::nullopt : std::optional(machine)); }

}  // namespace

PYBIND11_MODULE(_native, module) {
    py::class_<Call>(module, "Call")
        .def(py::init(&start_call))
        .def("next", &next_message)
        .def("answer", &answer_call)
        .def("close", &close_call);
}

}  // namespace stretchproof::python
