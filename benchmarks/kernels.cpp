#include <benchmark/benchmark.h>
#include <omp.h>

#include <array>
#include <cstring>
#include <memory>

#include "fluid/state/constant_property.hpp"
#include "solver/linear/newton_system.hpp"
#include "solver/solve.hpp"

// The solver's main kernels on Hong's case 7, in cells a second, beside what one core can do at best.
namespace microtube {
namespace {

constexpr double courant = 1e8;

/// The equations one step from the starting guess, where a solve spends its time.
struct Workload {
  explicit Workload(const benchmark::State& state)
      : solution(solve(case_7(state))),
        equations(*solution.model, closure_named(solution.checkpoint.closure), solution.checkpoint.scales,
                  solution.checkpoint.grid),
        residual(equations.blank()) {
    equations.state() = solution.checkpoint.state;
    equations.refresh();
    equations.residual(residual);
  }

  static Case case_7(const benchmark::State& state) {
    Case problem{
        .geometry = {400e-6, 0.08}, .fluid = ideal_gas({}), .inlet = {.demand = 300e3}, .back_pressure = 100e3};
    problem.wall.heating.value = AxialProfile::constant(1e4);
    problem.grid = {.nx = static_cast<int>(state.range(0)), .nr = static_cast<int>(state.range(1))};
    problem.turbulence_model = "lam-bremhorst";
    problem.solver.max_steps = 1;
    return problem;
  }

  Solution solution;
  Equations equations;
  Field residual;
};

void repeat(benchmark::State& state, auto kernel) {
  while (state.KeepRunning()) kernel();
  state.SetItemsProcessed(state.iterations() * state.range(0) * state.range(1));
}

void residual(benchmark::State& state) {
  Workload work(state);
  repeat(state, [&] { work.equations.residual(work.residual); });
}

void jacobian_product(benchmark::State& state) {
  Workload work(state);
  work.equations.frame().direction = work.equations.state();
  repeat(state, [&] { work.equations.tangent(work.residual); });
}

void jacobian_blocks(benchmark::State& state) {
  const Workload work(state);
  ColumnJacobian jacobian(work.equations.variables(), work.residual.rings());
  repeat(state, [&] {
    for (int i = 0; i < work.residual.columns(); ++i)
      work.equations.operators().linearise(work.equations.frame(), i, jacobian);
  });
}

/// Includes the Jacobian's blocks.
void factorisation(benchmark::State& state) {
  Workload work(state);
  NewtonSystem system(work.equations);
  system.set_pseudo_time(work.residual, courant);
  repeat(state, [&] { system.factor(); });
}

void solve_to(benchmark::State& state, double reduction) {
  Workload work(state);
  NewtonSystem system(work.equations);
  system.set_pseudo_time(work.residual, courant);
  system.factor();
  repeat(state, [&] {
    state.counters["iterations"] = system.solve(work.residual, [&](double /*error*/) { return reduction; }).iterations;
  });
}

void preconditioner(benchmark::State& state) { solve_to(state, 1); }
void linear_solve(benchmark::State& state) { solve_to(state, 1e-3); }

/// In floating-point operations a second. This file is compiled for the machine that runs it.
void limit_of_arithmetic(benchmark::State& state) {
  constexpr int chains = 64;
  constexpr int links = 1000;
  std::array<double, chains> x{};
  while (state.KeepRunning()) {
    for (int link = 0; link < links; ++link) {
#pragma GCC unroll 64
      for (double& value : x) value = value * 0.999 + 0.001;
    }
    benchmark::DoNotOptimize(x);
  }
  state.SetItemsProcessed(state.iterations() * 2 * chains * links);
}

/// Reading as many megabytes as the argument says.
void limit_of_memory(benchmark::State& state) {
  const std::vector<long> data(state.range(0) * 1'000'000 / sizeof(long), 1);
  while (state.KeepRunning()) {
    long sum = 0;
    for (const long value : data) sum += value;
    benchmark::DoNotOptimize(sum);
  }
  state.SetBytesProcessed(state.iterations() * state.range(0) * 1'000'000);
}

}  // namespace
}  // namespace microtube

int main(int argc, char** argv) {
  using namespace microtube;
  omp_set_num_threads(1);
  for (const auto& [name, kernel] : std::initializer_list<std::pair<const char*, void (*)(benchmark::State&)>>{
           {"residual", residual},
           {"jacobian_product", jacobian_product},
           {"jacobian_blocks", jacobian_blocks},
           {"factorisation", factorisation},
           {"preconditioner", preconditioner},
           {"linear_solve", linear_solve}}) {
    benchmark::RegisterBenchmark(name, kernel)->Args({200, 40})->Args({640, 125})->Unit(benchmark::kMillisecond);
  }
  benchmark::RegisterBenchmark("limit_of_arithmetic", limit_of_arithmetic);
  benchmark::RegisterBenchmark("limit_of_memory", limit_of_memory)->Arg(16)->Arg(160)->Unit(benchmark::kMillisecond);
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
