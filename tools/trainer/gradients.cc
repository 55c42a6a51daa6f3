// Runs a network plan (processor/networks/plan.ts) forward and backward through time, as a Node addon.
// It is native only for speed: wide vectors train the same network about ten times sooner.
#include <node_api.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <span>
#include <utility>
#include <vector>

#include "matrices.h"

namespace {

enum Kind { kDense, kMaxPool, kGatedUpdate };

// The layout that encodeSteps() in gradients.ts writes. A negative address lies in the frame before.
struct Step {
  int kind, rows, source, target, width, firstTap, tapCount, relu, weights;

  int depth() const { return tapCount * kLanes; }
  int paddedDepth() const { return (depth() + 15) & ~15; }
};

// 1 / √(1 + x²): multiplied by it, x lies between −1 and 1.
auto squashing(auto x) {
  auto scale = x;
  for (size_t lane = 0; lane < sizeof x / sizeof(float); lane++) scale[lane] = 1 / std::sqrt(1 + x[lane] * x[lane]);
  return scale;
}

// Calls `visit` for each vector of `width` columns, with its first column and a way to reach it.
void eachVector(int width, auto visit) {
  int column = 0;
  for (; column + kWideLanes <= width; column += kWideLanes) {
    visit(column, [](float* at) -> Wide& { return vectorAt<kWideLanes>(at); });
  }
  for (; column < width; column += kLanes) visit(column, [](float* at) -> Narrow& { return vectorAt<kLanes>(at); });
}

struct Run {
  std::span<Step> steps;
  std::span<int> taps;
  std::span<float> weights;
  // The activations after each frame; the first of them are those before the run.
  std::span<float> frames;
  // Laid out as the frames: at each output of a max-pool, the offset of the row that it came from.
  std::span<float> winners;
  int stride, frameSize;

  std::span<int> tapsOf(const Step& step) const { return taps.subspan(step.firstTap, step.tapCount); }
};

struct Forward : Run {
  // A run's frames do not fit in the cache, so the next one is fetched while this one is multiplied.
  float *upcoming, *upcomingEnd;

  void dense(const Step& step, float* frame) {
    eachTile(step.rows, step.width, [&, step, stride = long(stride)]<class T>(T tile, int top, int left) {
      float *rows = frame + top * stride, *matrix = &weights[step.weights + left], *fetched = upcoming;
      for (const int tap : tapsOf(step)) {
        if (T::lanes * T::height > 4 * kLanes) {
          __builtin_prefetch(fetched, 1, 2);
          __builtin_prefetch(fetched + 16, 1, 2);
          fetched += fetched < upcomingEnd ? 32 : 0;
        }
#pragma GCC unroll 1
        for (int lane = 0; lane < kLanes; lane++, matrix += step.width) tile.add(rows + tap + lane, stride, matrix);
      }
      upcoming = fetched;
      const float floor = step.relu ? 0 : -1e30;
      tile.each([&](auto sum, int row, int column) {
        sum += vectorAt<T::lanes>(frame + step.source + left + column);
        vectorAt<T::lanes>(rows + row * stride + step.target + left + column) = sum > floor ? sum : floor;
      });
    });
  }

  void maxPool(const Step& step, float* frame) {
    eachVector(step.width, [&](int column, auto at) {
      auto largest = at(frame + step.source + column), winner = largest * 0;
      for (int row = stride; row < step.rows * stride; row += stride) {
        const auto value = at(frame + step.source + row + column);
        winner = value > largest ? float(row) : winner;
        largest = value > largest ? value : largest;
      }
      at(frame + step.target + column) = largest;
      at(&winners[frame - frames.data() + step.target + column]) = winner;
    });
  }

  void gatedUpdate(const Step& step, float* frame) {
    for (float* row = frame; row < frame + step.rows * stride; row += stride) {
      eachVector(step.width, [&](int i, auto at) {
        const auto gate = at(row + step.source + i), value = at(row + step.source + step.width + i);
        const auto state = at(row - frameSize + step.target + i);
        at(row + step.target + i) = state + (.5f + .5f * gate * squashing(gate)) * (value * squashing(value) - state);
      });
    }
  }
};

// A dense step's work space. Rows are gathered over many frames, since a product of few rows is slow.
struct Layer {
  static constexpr int kBatchRows = 96;
  std::vector<float> transposed, inputs, outputs;
  int count = 0;
};

struct Backward : Run {
  std::span<float> weightGradient;
  float samplingThreshold;
  // The gradient by each activation of the frame in hand, and by the recurrent state that the frame began with.
  static inline std::vector<float> gradients, inputGradients;
  static inline std::vector<Layer> layers;
  static inline std::vector<int> rows;

  float* gradientAt(int address) { return &gradients[address < 0 ? address + frameSize : address]; }

  void prepare() {
    gradients.assign(frameSize, 0);
    layers.resize(steps.size());
    for (size_t index = 0; index < steps.size(); index++) {
      const Step& step = steps[index];
      auto& [transposed, inputs, outputs, count] = layers[index];
      transposed.resize(step.width * step.paddedDepth());
      inputs.resize((Layer::kBatchRows + step.rows) * step.depth());
      outputs.resize((Layer::kBatchRows + step.rows) * step.width);
      for (int k = 0; k < step.depth(); k++) {
        for (int i = 0; i < step.width; i++) transposed[i * step.paddedDepth() + k] = weights[step.weights + k * step.width + i];
      }
    }
  }

  // Chooses the rows to backpropagate, and clears the others. A row whose largest gradient is under the threshold is
  // kept with a probability in proportion to it, and is scaled by the inverse, so that the estimate is unbiased.
  void sampleRows(const Step& step) {
    static std::minstd_rand random;
    rows.clear();
    for (int row = 0; row < step.rows * stride; row += stride) {
      float *values = gradientAt(step.target + row), largest = 0;
      for (int i = 0; i < step.width; i++) largest = std::max(largest, std::abs(values[i]));
      if (largest == 0) continue;
      const float probability = largest < samplingThreshold ? largest / samplingThreshold : 1;
      const bool isKept = probability == 1 || random() < probability * random.max();
      if (isKept) rows.push_back(row);
      const float scale = isKept ? 1 / probability : 0;
      if (probability < 1) eachVector(step.width, [=](int i, auto at) { at(values + i) *= scale; });
    }
  }

  void addWeightGradient(const Step& step, Layer& layer) {
    const Matrix inputs{layer.inputs.data(), 1, step.depth()}, outputs{layer.outputs.data(), step.width};
    multiply(inputs, outputs, {&weightGradient[step.weights], step.width}, step.depth(), layer.count, step.width);
    layer.count = 0;
  }

  void dense(const Step& step, Layer& layer, float* frame) {
    sampleRows(step);
    const int width = step.width, padded = step.paddedDepth();
    float *const passed = &layer.outputs[layer.count * width], *bias = gradientAt(step.source);
    for (const int row : rows) {
      float *out = gradientAt(step.target + row), *kept = &layer.outputs[layer.count * width];
      eachVector(width, [&](int i, auto at) {
        at(kept + i) = !step.relu ? at(out + i) : at(frame + step.target + row + i) > 0 ? at(out + i) : 0;
        at(bias + i) += at(kept + i);
        at(out + i) *= 0;
      });
      float* packed = &layer.inputs[layer.count++ * step.depth()];
      for (const int tap : tapsOf(step)) vectorAt<kLanes>(std::exchange(packed, packed + kLanes)) = vectorAt<kLanes>(frame + row + tap);
    }
    inputGradients.assign(rows.size() * padded, 0);
    multiply({passed, width}, {layer.transposed.data(), padded}, {inputGradients.data(), padded}, rows.size(), width, padded);
    for (size_t index = 0; index < rows.size(); index++) {
      float* packed = &inputGradients[index * padded];
      for (const int tap : tapsOf(step)) vectorAt<kLanes>(gradientAt(tap) + rows[index]) += vectorAt<kLanes>(std::exchange(packed, packed + kLanes));
    }
    if (layer.count >= Layer::kBatchRows) addWeightGradient(step, layer);
  }

  void maxPool(const Step& step, float* frame) {
    const float* winner = &winners[frame - frames.data() + step.target];
    float *in = gradientAt(step.source), *out = gradientAt(step.target);
    for (int i = 0; i < step.width; i++) in[int(winner[i]) + i] += std::exchange(out[i], 0);
  }

  void gatedUpdate(const Step& step, float* frame) {
    sampleRows(step);
    for (const int row : rows) {
      float *in = gradientAt(step.source + row), *out = gradientAt(step.target + row);
      float *source = frame + step.source + row, *state = frame - frameSize + step.target + row;
      eachVector(step.width, [=, width = step.width](int i, auto at) {
        const auto gate = at(source + i), value = at(source + width + i), upstream = at(out + i);
        const auto gateScale = squashing(gate), valueScale = squashing(value);
        const auto opening = .5f + .5f * gate * gateScale;
        at(in + i) = upstream * (value * valueScale - at(state + i)) * .5f * gateScale * gateScale * gateScale;
        at(in + width + i) = upstream * opening * valueScale * valueScale * valueScale;
        at(out + i) = upstream * (1 - opening);
      });
    }
  }
};

struct Arguments {
  napi_env env;
  napi_value values[11];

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

  Run run() {
    return {array<Step>(0), array<int>(1), array<float>(2), array<float>(3), array<float>(4), integer(5), integer(6)};
  }
};

// After those of the run, the frame to compute.
napi_value forward(napi_env env, napi_callback_info info) {
  Arguments arguments(env, info);
  Forward run{arguments.run()};
  float* frame = &run.frames[arguments.integer(7) * run.frameSize];
  const Step& outputs = run.steps.rbegin()[1];
  run.upcoming = frame + run.frameSize + run.steps[1].target;
  run.upcomingEnd = run.upcoming + outputs.rows * run.stride;
  for (const Step& step : run.steps) {
    if (step.kind == kDense) run.dense(step, frame);
    else if (step.kind == kMaxPool) run.maxPool(step, frame);
    else run.gatedUpdate(step, frame);
  }
  return nullptr;
}

// After those of the run: the last frame, the output gradients of each frame, the weights' gradient, and the sampling threshold.
napi_value backward(napi_env env, napi_callback_info info) {
  Arguments arguments(env, info);
  Backward run{arguments.run(), arguments.array<float>(9), float(arguments.number(10))};
  const auto outputGradients = arguments.array<float>(8);
  const Step &pitchOutputs = run.steps.rbegin()[1], &sharedOutputs = run.steps.back();
  run.prepare();
  for (int index = arguments.integer(7); index > 0; index--) {
    float* frame = &run.frames[index * run.frameSize];
    float* given = &outputGradients[(index - 1) * (pitchOutputs.rows + 1) * kLanes];
    for (int row = 0; row < pitchOutputs.rows; row++, given += kLanes) {
      vectorAt<kLanes>(run.gradientAt(pitchOutputs.target + row * run.stride)) = vectorAt<kLanes>(given);
    }
    vectorAt<kLanes>(run.gradientAt(sharedOutputs.target)) = vectorAt<kLanes>(given);
    for (int i = run.steps.size() - 1; i >= 0; i--) {
      const Step& step = run.steps[i];
      if (step.kind == kDense) run.dense(step, run.layers[i], frame);
      else if (step.kind == kMaxPool) run.maxPool(step, frame);
      else run.gatedUpdate(step, frame);
    }
  }
  for (size_t i = 0; i < run.steps.size(); i++) if (run.steps[i].kind == kDense) run.addWeightGradient(run.steps[i], run.layers[i]);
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
