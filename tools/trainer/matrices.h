// Matrix products, in tiles that fit the processor's vector registers.
#pragma once

#include <type_traits>

// The widest vector of the processor, and the rows and vectors of the largest tile that its registers hold.
#if defined(__AVX512F__)
constexpr int kWideLanes = 16, kTileRows = 8, kTileVectors = 3;
#elif defined(__AVX__)
constexpr int kWideLanes = 8, kTileRows = 6, kTileVectors = 2;
#else
constexpr int kWideLanes = 4, kTileRows = 6, kTileVectors = 2;
#endif
constexpr int kLanes = 4;

using Wide = float __attribute__((vector_size(4 * kWideLanes), aligned(4)));
using Narrow = float __attribute__((vector_size(4 * kLanes), aligned(4)));

// Templates take a count of lanes, since a vector type that is their argument loses its alignment.
template <int Lanes>
auto& vectorAt(float* at) {
  if constexpr (Lanes == kLanes) return *reinterpret_cast<Narrow*>(at);
  else return *reinterpret_cast<Wide*>(at);
}

template <int Lanes, int Rows, int Vectors>
struct Tile {
  static constexpr int lanes = Lanes, width = Lanes * Vectors, height = Rows;
  std::remove_reference_t<decltype(vectorAt<Lanes>(nullptr))> sums[Rows][Vectors] = {};

  // Adds the product of a column of inputs, which lie `step` apart, and a row of weights.
  [[gnu::always_inline]] void add(const float* inputs, long step, float* weights) {
#pragma GCC unroll 8
    for (int row = 0; row < Rows; row++) {
#pragma GCC unroll 3
      for (int v = 0; v < Vectors; v++) sums[row][v] += inputs[row * step] * vectorAt<Lanes>(weights + v * Lanes);
    }
  }

  // Calls `visit` with each sum, its row, and its first column.
  [[gnu::always_inline]] void each(auto visit) {
#pragma GCC unroll 8
    for (int row = 0; row < Rows; row++) {
#pragma GCC unroll 3
      for (int v = 0; v < Vectors; v++) visit(sums[row][v], row, v * Lanes);
    }
  }
};

template <int Lanes, int Vectors>
void tileStrips(int rows, int& column, int columns, auto visit) {
  constexpr int width = Lanes * Vectors;
  // Four vectors go faster as two and two than as three and one.
  for (; column + width <= columns && !(Vectors == 3 && columns - column == 4 * Lanes); column += width) {
    int row = 0;
    for (; row + kTileRows <= rows; row += kTileRows) visit(Tile<Lanes, kTileRows, Vectors>{}, row, column);
    for (; row + 4 <= rows; row += 4) visit(Tile<Lanes, 4, Vectors>{}, row, column);
    for (; row + 2 <= rows; row += 2) visit(Tile<Lanes, 2, Vectors>{}, row, column);
    for (; row < rows; row++) visit(Tile<Lanes, 1, Vectors>{}, row, column);
  }
}

// Covers a matrix with tiles of zeros, and calls `visit` with each one and its first row and column.
void eachTile(int rows, int columns, auto visit) {
  int column = 0;
  tileStrips<kWideLanes, kTileVectors>(rows, column, columns, visit);
  tileStrips<kWideLanes, 2>(rows, column, columns, visit);
  tileStrips<kWideLanes, 1>(rows, column, columns, visit);
  tileStrips<kLanes, 1>(rows, column, columns, visit);
}

struct Matrix {
  float* values;
  long rowStep;
  long columnStep = 1;
};

// c += a × b
inline void multiply(Matrix a, Matrix b, Matrix c, int rows, int depth, int columns) {
  eachTile(rows, columns, [=]<class T>(T tile, int top, int left) {
    const float* inputs = a.values + top * a.rowStep;
    for (int k = 0; k < depth; k++) tile.add(inputs + k * a.columnStep, a.rowStep, b.values + k * b.rowStep + left);
    tile.each([=](auto sum, int row, int column) {
      vectorAt<T::lanes>(c.values + (top + row) * c.rowStep + left + column) += sum;
    });
  });
}
