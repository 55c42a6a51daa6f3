// Runs a network plan (processor/networks/plan.ts) forward and backward through time, as a Node addon.
// It is native only for speed: wide vectors train the same network about ten times sooner.
#include <node_api.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <random>
#include <span>
#include <utility>

namespace {

// The widest vector of the processor, and as many rows of two of them as its registers hold.
#if defined(__AVX512F__)
constexpr int kWideLanes = 16, kTileRows = 8;
#elif defined(__AVX__)
constexpr int kWideLanes = 8, kTileRows = 6;
#else
constexpr int kWideLanes = 4, kTileRows = 6;
#endif

using Wide = float __attribute__((vector_size(4 * kWideLanes), aligned(4)));
using Narrow = float __attribute__((vector_size(16), aligned(4)));
constexpr int kLanes = 4;

enum Kind { kDense, kMaxPool, kGatedUpdate };

// The layout that encodeSteps() in gradients.ts writes.
struct Step {
  int kind, rows, source, target, width, firstTap, tapCount, relu, weights;
};

struct Matrix {
  float* values;
  int rowStep;
  int columnStep = 1;
};

template <class Vector, int Rows, int Vectors>
void multiplyTile(const float* a, Matrix aLayout, Matrix b, Matrix c, int depth) {
  Vector sums[Rows][Vectors] = {};
  for (int k = 0; k < depth; k++) {
    const auto* weights = reinterpret_cast<const Vector*>(b.values + k * b.rowStep);
#pragma GCC unroll 8
    for (int row = 0; row < Rows; row++) {
      for (int v = 0; v < Vectors; v++) sums[row][v] += a[row * aLayout.rowStep + k * aLayout.columnStep] * weights[v];
    }
  }
#pragma GCC unroll 8
  for (int row = 0; row < Rows; row++) {
    for (int v = 0; v < Vectors; v++) reinterpret_cast<Vector*>(c.values + row * c.rowStep)[v] += sums[row][v];
  }
}

template <class Vector, int Vectors>
int multiplyColumns(Matrix a, Matrix b, Matrix c, int rows, int depth, int column, int columns) {
  constexpr int width = Vectors * sizeof(Vector) / sizeof(float);
  for (; column + width <= columns; column += width) {
    const Matrix strip{b.values + column, b.rowStep};
    const auto out = [&](int row) { return Matrix{c.values + row * c.rowStep + column, c.rowStep}; };
    int row = 0;
    for (; row + kTileRows <= rows; row += kTileRows) {
      multiplyTile<Vector, kTileRows, Vectors>(a.values + row * a.rowStep, a, strip, out(row), depth);
    }
    for (; row + 2 <= rows; row += 2) multiplyTile<Vector, 2, Vectors>(a.values + row * a.rowStep, a, strip, out(row), depth);
    for (; row < rows; row++) multiplyTile<Vector, 1, Vectors>(a.values + row * a.rowStep, a, strip, out(row), depth);
  }
  return column;
}

// c += a × b
void multiply(Matrix a, Matrix b, Matrix c, int rows, int depth, int columns) {
  int done = multiplyColumns<Wide, 2>(a, b, c, rows, depth, 0, columns);
  done = multiplyColumns<Wide, 1>(a, b, c, rows, depth, done, columns);
  multiplyColumns<Narrow, 1>(a, b, c, rows, depth, done, columns);
}

Narrow& lanesAt(float* at) { return *reinterpret_cast<Narrow*>(at); }

// 1 / √(1 + x²): multiplied by it, x lies between −1 and 1.
auto squashing(auto x) {
  auto scale = x;
  for (size_t lane = 0; lane < sizeof x / sizeof(float); lane++) scale[lane] = 1 / std::sqrt(1 + x[lane] * x[lane]);
  return scale;
}

constexpr int kMostRows = 128;

// The rows of a step that are worked on, as offsets into a frame.
struct Rows {
  int offsets[kMostRows];
  int count = 0;

  std::span<const int> all() const { return {offsets, size_t(count)}; }
};

// Calls `visit` for each vector of `width` columns in each row, with its offset, its column, and a way to reach it.
void eachVector(const Rows& rows, int width, auto visit) {
  const auto sweep = [&](auto vectorAt, int lanes) {
    for (const int row : rows.all()) {
      for (int column = 0; column < width; column += lanes) visit(row + column, column, vectorAt);
    }
  };
  if (width % kWideLanes == 0) sweep([](float* at) -> Wide& { return *reinterpret_cast<Wide*>(at); }, kWideLanes);
  else sweep([](float* at) -> Narrow& { return lanesAt(at); }, kLanes);
}

struct Run {
  std::span<Step> steps;
  std::span<int> taps;
  std::span<float> weights;
  // The activations after each frame; the first of them are those before the run.
  std::span<float> frames;
  int stride, frameSize;
  float samplingThreshold = 0;
  alignas(64) static inline float inputs[1 << 15], outputs[1 << 14];

  Rows rowsOf(const Step& step) const {
    Rows rows;
    for (; rows.count < step.rows; rows.count++) rows.offsets[rows.count] = rows.count * stride;
    return rows;
  }

  // Chooses the rows to backpropagate, and clears the others. A row whose largest gradient is under the threshold is
  // kept with a probability in proportion to it, and is scaled by the inverse, so that the estimate is unbiased.
  Rows sampleRows(const Step& step, float* gradients) const {
    static std::minstd_rand random;
    Rows rows;
    for (int row = 0; row < step.rows * stride; row += stride) {
      float* values = gradients + step.target + row;
      Narrow sizes{};
      for (int i = 0; i < step.width; i += kLanes) {
        const Narrow size = lanesAt(values + i) < 0 ? -lanesAt(values + i) : lanesAt(values + i);
        sizes = size > sizes ? size : sizes;
      }
      const float largest = std::max({sizes[0], sizes[1], sizes[2], sizes[3]});
      if (largest == 0) continue;
      const float probability = largest < samplingThreshold ? largest / samplingThreshold : 1;
      const bool isKept = probability == 1 || random() < probability * random.max();
      if (isKept) rows.offsets[rows.count++] = row;
      const float scale = isKept ? 1 / probability : 0;
      for (int i = 0; probability < 1 && i < step.width; i += kLanes) lanesAt(values + i) *= scale;
    }
    return rows;
  }

  // Calls `visit` with each tapped vector and its place in `inputs`, where rows lie `packedStride` apart.
  void eachTap(const Step& step, const Rows& rows, float* frame, int packedStride, auto visit) {
    const auto tapped = taps.subspan(step.firstTap, step.tapCount);
    for (int index = 0; index < rows.count; index++) {
      float *row = frame + rows.offsets[index], *packed = &inputs[index * packedStride];
      for (const int tap : tapped) visit(lanesAt(row + tap), lanesAt(std::exchange(packed, packed + kLanes)));
    }
  }

  void gather(const Step& step, const Rows& rows, float* frame) {
    eachTap(step, rows, frame, step.tapCount * kLanes, [](Narrow& tapped, Narrow& packed) { packed = tapped; });
  }

  void restoreState(const Step& step, float* frame) {
    float *state = frame + step.target, *earlier = state - frameSize;
    eachVector(rowsOf(step), step.width, [=](int i, int, auto at) { at(state + i) = at(earlier + i); });
  }

  void forward(const Step& step, float* frame) {
    const int width = step.width, depth = step.tapCount * kLanes;
    const Rows rows = rowsOf(step);
    float *source = frame + step.source, *target = frame + step.target;
    if (step.kind == kDense) {
      gather(step, rows, frame);
      eachVector(rows, width, [=](int i, int column, auto at) { at(target + i) = at(source + column); });
      multiply({inputs, depth}, {&weights[step.weights], width}, {target, stride}, step.rows, depth, width);
      if (!step.relu) return;
      eachVector(rows, width, [=](int i, int, auto at) { at(target + i) = at(target + i) > 0 ? at(target + i) : 0; });
    } else if (step.kind == kMaxPool) {
      std::copy_n(source, width, target);
      eachVector(rows, width, [=](int i, int column, auto at) {
        at(target + column) = at(source + i) > at(target + column) ? at(source + i) : at(target + column);
      });
    } else {
      eachVector(rows, width, [=](int i, int, auto at) {
        const auto gate = at(source + i), value = at(source + width + i);
        at(target + i) += (.5f + .5f * gate * squashing(gate)) * (value * squashing(value) - at(target + i));
      });
    }
  }

  void denseBackward(const Step& step, float* frame, float* gradients, float* transposed, float* weightGradient) {
    const int width = step.width, depth = step.tapCount * kLanes, padded = (depth + 15) & ~15;
    const Rows rows = sampleRows(step, gradients);
    if (rows.count == 0) return;
    float *bias = gradients + step.source, *out = gradients + step.target, *target = frame + step.target;
    if (step.relu) eachVector(rows, width, [=](int i, int, auto at) { at(out + i) = at(target + i) > 0 ? at(out + i) : 0; });
    float* packed = outputs;
    eachVector(rows, width, [&](int i, int column, auto at) {
      at(bias + column) += at(packed) = at(out + i);
      at(out + i) *= 0;
      packed += sizeof at(packed) / sizeof(float);
    });
    gather(step, rows, frame);
    multiply({inputs, 1, depth}, {outputs, width}, {weightGradient + step.weights, width}, depth, rows.count, width);
    std::fill_n(inputs, rows.count * padded, 0.f);
    multiply({outputs, width}, {transposed, padded}, {inputs, padded}, rows.count, width, padded);
    eachTap(step, rows, gradients, padded, [](Narrow& tapped, Narrow& packed) { tapped += packed; });
  }

  void maxPoolBackward(const Step& step, float* frame, float* gradients) {
    float *in = gradients + step.source, *out = gradients + step.target;
    float *source = frame + step.source, *target = frame + step.target;
    eachVector(rowsOf(step), step.width, [=](int i, int column, auto at) {
      const auto passed = at(source + i) == at(target + column) ? at(out + column) : 0;
      at(in + i) += passed;
      at(out + column) -= passed;
    });
  }

  void gatedUpdateBackward(const Step& step, float* frame, float* gradients) {
    // The steps before this one read the state as it was in the previous frame.
    restoreState(step, frame);
    const int width = step.width;
    float *in = gradients + step.source, *out = gradients + step.target;
    float *source = frame + step.source, *state = frame + step.target;
    eachVector(sampleRows(step, gradients), width, [=](int i, int, auto at) {
      const auto gate = at(source + i), value = at(source + width + i), upstream = at(out + i);
      const auto gateScale = squashing(gate), valueScale = squashing(value);
      const auto opening = .5f + .5f * gate * gateScale;
      at(in + i) = upstream * (value * valueScale - at(state + i)) * .5f * gateScale * gateScale * gateScale;
      at(in + width + i) = upstream * opening * valueScale * valueScale * valueScale;
      at(out + i) = upstream * (1 - opening);
    });
  }

  void transpose(const Step& step, float* transposed) {
    const int depth = step.tapCount * kLanes, padded = (depth + 15) & ~15;
    for (int k = 0; k < depth; k++) {
      for (int i = 0; i < step.width; i++) transposed[i * padded + k] = weights[step.weights + k * step.width + i];
    }
  }
};

struct Arguments {
  napi_env env;
  napi_value values[10];

  Arguments(napi_env env, napi_callback_info info) : env(env) {
    size_t count = std::size(values);
    napi_get_cb_info(env, info, &count, values, nullptr, nullptr);
  }

  template <class Item>
  std::span<Item> array(int index) {
    size_t words;
    void* data;
    napi_get_typedarray_info(env, values[index], nullptr, &words, &data, nullptr, nullptr);
    return {static_cast<Item*>(data), words * 4 / sizeof(Item)};
  }

  int integer(int index) {
    int value;
    napi_get_value_int32(env, values[index], &value);
    return value;
  }

  double number(int index) {
    double value;
    napi_get_value_double(env, values[index], &value);
    return value;
  }

  Run run() { return {array<Step>(0), array<int>(1), array<float>(2), array<float>(3), integer(4), integer(5)}; }
};

// Argument 6 is the frame to compute.
napi_value forward(napi_env env, napi_callback_info info) {
  Arguments arguments(env, info);
  Run run = arguments.run();
  float* frame = &run.frames[arguments.integer(6) * run.frameSize];
  for (const Step& step : run.steps) if (step.kind == kGatedUpdate) run.restoreState(step, frame);
  for (const Step& step : run.steps) run.forward(step, frame);
  return nullptr;
}

// Arguments 6 to 9: the last frame, the output gradients of each frame, the weights' gradient, and the sampling threshold.
napi_value backward(napi_env env, napi_callback_info info) {
  Arguments arguments(env, info);
  Run run = arguments.run();
  run.samplingThreshold = arguments.number(9);
  const auto outputGradients = arguments.array<float>(7), weightGradient = arguments.array<float>(8);
  const Step &pitchOutputs = run.steps.rbegin()[1], &sharedOutputs = run.steps.back();
  alignas(64) static float transposed[16][1 << 15], gradients[1 << 16];
  for (size_t i = 0; i < run.steps.size(); i++) run.transpose(run.steps[i], transposed[i]);
  std::fill_n(gradients, run.frameSize, 0.f);

  for (int index = arguments.integer(6); index > 0; index--) {
    float* frame = &run.frames[index * run.frameSize];
    float* given = &outputGradients[(index - 1) * (pitchOutputs.rows + 1) * kLanes];
    for (int row = 0; row < pitchOutputs.rows; row++, given += kLanes) {
      lanesAt(gradients + pitchOutputs.target + row * run.stride) = lanesAt(given);
    }
    lanesAt(gradients + sharedOutputs.target) = lanesAt(given);
    for (int i = run.steps.size() - 1; i >= 0; i--) {
      const Step& step = run.steps[i];
      if (step.kind == kDense) run.denseBackward(step, frame, gradients, transposed[i], weightGradient.data());
      else if (step.kind == kMaxPool) run.maxPoolBackward(step, frame, gradients);
      else run.gatedUpdateBackward(step, frame, gradients);
    }
  }
  return nullptr;
}

// Arguments a, b and c, the width of b and c, and 1 to transpose a: c += a × b.
napi_value product(napi_env env, napi_callback_info info) {
  Arguments arguments(env, info);
  const auto a = arguments.array<float>(0), b = arguments.array<float>(1), c = arguments.array<float>(2);
  const int width = arguments.integer(3), rows = c.size() / width, depth = b.size() / width;
  const Matrix left = arguments.integer(4) ? Matrix{a.data(), 1, rows} : Matrix{a.data(), depth};
  multiply(left, {b.data(), width}, {c.data(), width}, rows, depth, width);
  return nullptr;
}

// How many words into an array the first cache line begins.
napi_value alignment(napi_env env, napi_callback_info info) {
  napi_value words;
  napi_create_int32(env, -reinterpret_cast<uintptr_t>(Arguments(env, info).array<float>(0).data()) % 64 / 4, &words);
  return words;
}

}  // namespace

NAPI_MODULE_INIT() {
  for (auto [name, callback] :
       {std::pair{+"forward", &forward}, {"backward", &backward}, {"product", &product}, {"alignment", &alignment}}) {
    napi_value function;
    napi_create_function(env, name, NAPI_AUTO_LENGTH, callback, nullptr, &function);
    napi_set_named_property(env, exports, name, function);
  }
  return exports;
}
