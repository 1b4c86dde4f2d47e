// A user's C++ program: prints the optimal boxes of the squares 1 to 7.
#include <iostream>
#include <snugpack.hpp>

int main() {
    snugpack::Solver solver;
    for (int side = 1; side <= 7; side++) solver.add_rect(side, side);
    solver.solve([](const snugpack::Solution &box) {
        std::cout << box.width() << " x " << box.height() << '\n';
    });
}
