// Calls the C library from Node through koffi, with no glue code to compile.
// Usage: npm install && node pack.js path/to/libsnugpack.so
const koffi = require("koffi");

const lib = koffi.load(process.argv[2] ?? "libsnugpack.so");
koffi.proto("int on_solution(void *solution, void *user_data)");
const newSolver = lib.func("void *snugpack_solver_new()");
const freeSolver = lib.func("void snugpack_solver_free(void *)");
const addRect = lib.func("int snugpack_add_rect(void *, int64_t, int64_t, uint32_t, size_t *)");
const solve = lib.func("int snugpack_solve(void *, on_solution *, void *)");
const detail = lib.func("const char *snugpack_solver_detail(void *)");
const width = lib.func("int64_t snugpack_solution_width(void *)");
const height = lib.func("int64_t snugpack_solution_height(void *)");

const solver = newSolver();
const check = (error) => {
  if (error) throw new Error(detail(solver));
};
const print = (solution) => {
  console.log(`${width(solution)} x ${height(solution)}`);
  return 0; // Go on.
};

try {
  for (let side = 1; side <= 7; side++) check(addRect(solver, side, side, 0, null));
  check(solve(solver, print, null));
} finally {
  freeSolver(solver);
}
