#pragma once

#include <string>
#include <vector>

/// Finding a Python interpreter, and running it.
namespace microtube {

/// The one that MICROTUBE_PYTHON names. Or else the preferred one and then all on PATH, since the first there is often
/// a private one that lacks the system's modules.
std::vector<std::string> python_interpreters();

/// The Python package names the interpreter that it runs in. Call it before any case is read.
void prefer_python_interpreter(std::string path);

/// The exit status, or -1 if the program could not be started. No shell reads the words. With `output`, that gets what
/// the program prints, and its error messages are dropped.
int run_and_wait(std::vector<std::string> words, std::string* output = nullptr);

}  // namespace microtube
