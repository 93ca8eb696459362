#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include <array>
#include <atomic>
#include <chrono>
#include <mutex>
#include <system_error>
#include <thread>

#include "library/for_python.hpp"
#include "microtube/microtube.hpp"

namespace microtube {
namespace {

namespace py = pybind11;
using Words = std::vector<std::string>;

/// Stands for a call that releases the GIL. Once Python has begun to exit, it kills a daemon thread that asks for the
/// GIL, which C++ frames do not survive. So such calls are ended before that, by SystemExit, and no more begin.
class RunningCall {
 public:
  RunningCall() {
    if (must_end()) end();
    ++count_;
  }
  ~RunningCall() { --count_; }
  RunningCall(const RunningCall&) = delete;
  RunningCall& operator=(const RunningCall&) = delete;

  bool is_on_main_thread() const { return is_on_main_thread_; }
  bool must_end() const { return exiting_ && !is_on_main_thread_; }

  /// Throws the exception that is pending in Python, or else SystemExit.
  [[noreturn]] static void end() {
    if (PyErr_Occurred() == nullptr) PyErr_SetNone(PyExc_SystemExit);
    throw py::error_already_set();
  }

  static void register_hooks() {
    main_thread_ = py::module_::import("threading").attr("main_thread")().attr("ident").cast<unsigned long>();
    py::module_::import("atexit").attr("register")(py::cpp_function(end_all));
    py::module_::import("os").attr("register_at_fork")(py::arg("after_in_child") = py::cpp_function(forget_all));
  }

 private:
  static void end_all() {
    exiting_ = true;
    const py::gil_scoped_release released;
    while (count_ > 0) std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }

  /// Only the thread that forked lives on in the child.
  static void forget_all() {
    count_ = 0;
    main_thread_ = PyThread_get_thread_ident();
  }

  static inline unsigned long main_thread_ = 0;
  static inline std::atomic<int> count_ = 0;
  static inline std::atomic<bool> exiting_ = false;
  bool is_on_main_thread_ = PyThread_get_thread_ident() == main_thread_;
};

using WithoutGil = py::call_guard<RunningCall, py::gil_scoped_release>;

/// Python runs its signal handlers only when its main thread asks. A caller on that thread does so here, and tells the
/// workers. Any caller shows the progress that they report.
class Signals {
 public:
  explicit Signals(py::handle show) : show_(show), next_look_(Clock::now() + (show ? 0 : 1) * interval) {}

  bool raised() {
    if (call_.must_end()) raised_ = true;
    const bool polls = call_.is_on_main_thread();
    if (!raised_ && (polls || show_) && std::this_thread::get_id() == caller_ && Clock::now() >= next_look_) {
      const py::gil_scoped_acquire gil;
      if ((polls && PyErr_CheckSignals() != 0) || !show_progress()) raised_ = true;
      next_look_ = Clock::now() + interval;
    }
    return raised_;
  }

  for_python::Progress progress() {
    return [this](int trial, int done, int total) {
      const std::lock_guard lock(mutex_);
      progress_ = {trial, done, total};
    };
  }

 private:
  /// False if that raised an exception.
  bool show_progress() {
    std::unique_lock lock(mutex_);
    const auto [trial, done, total] = progress_;
    lock.unlock();
    try {
      if (total > 0) show_(trial, done, total);
      return true;
    } catch (py::error_already_set& error) {
      error.restore();
      return false;
    }
  }

  using Clock = std::chrono::steady_clock;
  static constexpr std::chrono::milliseconds interval{50};  ///< Taking the GIL from a busy thread costs five.
  RunningCall call_;
  py::handle show_;
  std::thread::id caller_ = std::this_thread::get_id();
  Clock::time_point next_look_;
  std::atomic<bool> raised_ = false;
  std::mutex mutex_;
  std::array<int, 3> progress_{};
};

/// Calls `work(stop)` without the GIL. What a signal's handler raises takes the place of its result, or of its error.
auto interruptibly(const auto& work, Signals& signals) {
  const StopRequested stop = [&signals] { return signals.raised(); };
  try {
    auto result = [&] {
      const py::gil_scoped_release released;
      return work(stop);
    }();
    if (!signals.raised()) return result;
  } catch (const std::exception&) {
    if (!signals.raised()) throw;
  }
  RunningCall::end();
}

auto interruptibly(const auto& work) {
  Signals signals{py::handle()};
  return interruptibly(work, signals);
}

/// The same for `work(stop, progress)`, which `show` follows.
auto with_progress(py::handle show, const auto& work) {
  Signals signals(show);
  const for_python::Progress progress = signals.progress();
  return interruptibly([&](const StopRequested& stop) { return work(stop, progress); }, signals);
}

/// What is pickled or copied in place of a compiled outcome.
py::object reduced_to_files(const py::object& outcome) {
  return py::module_::import("microtube._files").attr("reduced_to_files")(outcome);
}

/// NumPy takes these as they are, so the module depends on no version of it.
py::bytearray bytes_of(const std::vector<double>& values) {
  return {reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double)};
}

/// A message may quote a file that is not UTF-8.
py::object message_of(const std::exception& error) {
  return py::bytes(error.what()).attr("decode")("utf-8", "replace");
}

void translate(std::exception_ptr thrown) {
  try {
    std::rethrow_exception(std::move(thrown));
  } catch (const InputError& error) {
    PyErr_SetObject(py::module_::import("microtube._errors").attr("InputError").ptr(), message_of(error).ptr());
  } catch (const std::system_error& error) {
    PyErr_SetObject(PyExc_OSError, py::make_tuple(error.code().value(), message_of(error)).ptr());
  }
}

/// `write` keeps the GIL, since h5py may be using the same HDF5.
void bind_outcomes(py::module_& module) {
  py::class_<SolvedCase>(module, "SolvedCase")
      .def("summary_json", &SolvedCase::summary_json)
      .def("axial_names", &SolvedCase::axial_names)
      .def("field_names", &SolvedCase::field_names)
      .def("axial", [](const SolvedCase& solved, std::string_view name) { return bytes_of(solved.axial(name)); })
      .def("field",
           [](const SolvedCase& solved, std::string_view name) {
             const FieldValues field = solved.field(name);
             return py::make_tuple(bytes_of(field.r), bytes_of(field.values));
           })
      .def("write", &SolvedCase::write)
      .def("__reduce__", reduced_to_files);
  py::class_<FittedCase>(module, "FittedCase")
      .def("json", &FittedCase::json)
      .def("toml", &FittedCase::toml)
      .def("write", &FittedCase::write)
      .def("__reduce__", reduced_to_files);
}

void bind_questions(py::module_& module) {
  using Stop = const StopRequested&;
  using Progress = const for_python::Progress&;
  py::class_<UnsolvedCase>(module, "UnsolvedCase")
      .def_static("from_file", &UnsolvedCase::from_file)
      .def_static("from_text", &UnsolvedCase::from_text)
      .def("solve",
           [](const UnsolvedCase& source) { return interruptibly([&](Stop stop) { return source.solve(stop); }); })
      .def("sensitivity_json",
           [](const UnsolvedCase& source, const Words& by) {
             return interruptibly([&](Stop stop) { return source.sensitivity_json(by, stop); });
           })
      .def("design",
           [](const UnsolvedCase& source, const Words& free, const Words& targets) {
             return interruptibly([&](Stop stop) { return for_python::design(source, free, targets, stop); });
           })
      .def("fit", [](const UnsolvedCase& source, const std::variant<for_python::Rows, std::filesystem::path>& data,
                     const Words& free, const Words& bias, const py::function& show) {
        return with_progress(show, [&](Stop stop, Progress progress) {
          return for_python::fit(source, data, free, bias, stop, progress);
        });
      });
  py::class_<for_python::Sweep>(module, "Sweep")
      .def(py::init<const UnsolvedCase&, std::vector<for_python::Sweep::Lists>>())
      .def("values", &for_python::Sweep::values, WithoutGil())
      .def("solve", [](const for_python::Sweep& sweep, int threads, const py::function& show) {
        return with_progress(show, [&](Stop stop, Progress progress) { return sweep.solve(threads, stop, progress); });
      });
}

void bind(py::module_& module) {
  py::register_local_exception_translator(translate);
  RunningCall::register_hooks();
  // An embedded Python may have no executable.
  if (const py::object python = py::module_::import("sys").attr("executable"); !python.is_none())
    for_python::set_interpreter(py::module_::import("os").attr("fsencode")(python).cast<std::string>());
  bind_outcomes(module);
  bind_questions(module);
  module.def("properties_json", &for_python::properties_json, WithoutGil());
  module.def("profile", &for_python::profile);
  module.def("changes_of_row", &for_python::changes_of_row);
  module.def("plot_catalogue", &for_python::plot_catalogue);
}

}  // namespace
}  // namespace microtube

PYBIND11_MODULE(_core, module) { microtube::bind(module); }
