// Arrays that go with a row or a case, such as a map of δf or the profiles in a wall.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace wallflow::framework {

struct Array {
  std::string name;
  std::string unit;
  std::vector<std::size_t> shape;  ///< the last index runs fastest; empty for a plain list
  std::vector<double> values;
};

/// With what `read` gives for each of the items.
template <class Items, class Read>
Array column(std::string name, std::string unit, const Items& items, const Read& read) {
  Array data{std::move(name), std::move(unit), {}, {}};
  for (const auto& item : items) {
    data.values.push_back(std::invoke(read, item));
  }
  return data;
}

/// Arrays that belong together, and the numbers and words that say what they are.
struct Sample {
  std::string kind;
  std::map<std::string, double> numbers;
  std::map<std::string, std::string> words;
  std::vector<Array> arrays;
};

inline const Sample* find_sample(const std::vector<Sample>& samples, const std::string& kind) {
  const auto found = std::ranges::find(samples, kind, &Sample::kind);
  return found == samples.end() ? nullptr : &*found;
}

/// Empty where the sample has no such entry.
inline const std::vector<double>& array_of(const Sample& sample, const std::string& name) {
  static const std::vector<double> none;
  const auto found = std::ranges::find(sample.arrays, name, &Array::name);
  return found == sample.arrays.end() ? none : found->values;
}

inline double number_in(const Sample& sample, const std::string& name, double fallback) {
  const auto found = sample.numbers.find(name);
  return found == sample.numbers.end() ? fallback : found->second;
}

inline std::string word_of(const Sample& sample, const std::string& name) {
  const auto found = sample.words.find(name);
  return found == sample.words.end() ? "" : found->second;
}

}  // namespace wallflow::framework
