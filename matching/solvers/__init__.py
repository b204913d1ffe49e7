"""The solvers behind `best_pool`, one to a module, each a function `solve(Problem) -> Answer`."""
