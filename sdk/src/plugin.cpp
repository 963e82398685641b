// The interfaces' default behaviour. Their destructors are defined here so that each class has one
// identity across all libraries.
#include "wallflow/plugin.hpp"

#include "wallflow/amplitude.hpp"
#include "wallflow/model.hpp"
#include "wallflow/profile.hpp"
#include "wallflow/shape.hpp"
#include "wallflow/species.hpp"
#include "wallflow/strategy.hpp"

namespace wallflow {

void internal::declare(Plugin* owner, Declaration* declaration) {
  owner->declarations_.push_back(declaration);
}

const std::vector<internal::Declaration*>& internal::declarations(const Plugin& plugin) {
  return plugin.declarations_;
}

Context::~Context() = default;
Plugin::~Plugin() = default;
Species::~Species() = default;
AmplitudeSet::~AmplitudeSet() = default;
Profile::~Profile() = default;
Model::~Model() = default;
Shape::~Shape() = default;
Collisions::~Collisions() = default;
Solution::~Solution() = default;
Strategy::~Strategy() = default;

void Context::note(const std::string& /*message*/) const {}

void Context::refuse_if_read(const std::string& /*field*/, const std::string& cause) const {
  throw InputError(cause);
}

void Plugin::prepare(const Context& /*context*/) {}

void Amplitude::squared_batch(const Invariants& batch, std::span<double> result) const {
  for (std::size_t i = 0; i < result.size(); ++i) {
    result[i] = squared(batch.s[i], batch.t[i], batch.u[i]);
  }
}

std::vector<Channel> Amplitude::channels() const {
  const auto squared = [this](const Invariants& batch, std::span<double> result) {
    squared_batch(batch, result);
  };
  return {{.legs = legs(), .squared = squared, .reads_energies = reads_energies()}};
}

std::vector<double> Profile::grid() const {
  // Twelve widths out, a tanh is within 10⁻¹⁰ of its limit.
  constexpr int reach = 12;
  constexpr int per_width = 16;
  std::vector<double> z;
  for (int i = -reach * per_width; i <= reach * per_width; ++i) {
    z.push_back(width() * i / per_width);
  }
  return z;
}

}  // namespace wallflow
