#include "physics/collisions/cache.hpp"

#include <tbb/collaborative_call_once.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include "physics/collisions/operator.hpp"

namespace wallflow::framework {
namespace {

/// Keeps a scan over the couplings at a flat memory.
constexpr std::size_t capacity = std::size_t{64} << 20;

std::string describe(const Integrand& integrand, int refinement) {
  std::string text = "|" + std::to_string(refinement) + (integrand.contact > 0 ? "|screened" : "");
  for (const Leg& leg : integrand.legs) {
    text += leg.statistics == Statistics::fermion ? "|f" : "|b";
    text += std::to_string(leg.species) + (leg.pinned ? "!" : leg.perturbed ? "+" : "-");
    text += std::to_string(std::bit_cast<std::uint64_t>(leg.mass));
  }
  return text;
}

}  // namespace

struct IntegralCache::Slot {
  tbb::collaborative_once_flag once;
  Integrals integrals;
  std::size_t bytes = 0;
  std::size_t last_use = 0;
};

std::shared_ptr<IntegralCache> make_integral_cache() { return std::make_shared<IntegralCache>(); }

std::shared_ptr<IntegralCache::Slot> IntegralCache::slot(const std::string& key,
                                                         std::size_t bytes) {
  const std::scoped_lock lock(mutex_);
  std::shared_ptr<Slot>& entry = slots_[key];
  if (!entry) {
    entry = std::make_shared<Slot>();
    entry->bytes = bytes + key.size();
    bytes_ += entry->bytes;
  }
  entry->last_use = ++clock_;
  std::shared_ptr<Slot> result = entry;
  while (bytes_ > capacity) {
    const auto oldest = std::ranges::min_element(
        slots_, {}, [](const auto& other) { return other.second->last_use; });
    bytes_ -= oldest->second->bytes;
    slots_.erase(oldest);
  }
  return result;
}

std::shared_ptr<const Integrals> IntegralCache::get(const std::string& key,
                                                    const Integrand& integrand,
                                                    const Resolution& resolution) {
  // The loss does not depend on the basis, so it has a slot of its own.
  const std::string loss_key = key + describe(integrand, resolution.refinement);
  const std::size_t size = integrand.species_count() * resolution.radial;
  const auto whole =
      slot(loss_key + "|" + std::to_string(resolution.radial) + "|" +
               std::to_string(resolution.angular) + "|" + std::to_string(resolution.shape.heat) +
               "|" + std::to_string(static_cast<int>(resolution.shape.softness)),
           size * size * resolution.angular * sizeof(double));
  tbb::collaborative_call_once(whole->once, [&] {
    const auto loss = slot(loss_key, 2048);
    tbb::collaborative_call_once(loss->once, [&] {
      loss->integrals.loss = integrate_loss(integrand, resolution.refinement);
    });
    whole->integrals = {integrate_weak_form(integrand, resolution), loss->integrals.loss};
  });
  return {whole, &whole->integrals};
}

std::shared_ptr<const Integrals> IntegralCache::get(const std::string& key, std::size_t bytes,
                                                    const std::function<Integrals()>& integrate) {
  const auto entry = slot(key, bytes);
  tbb::collaborative_call_once(entry->once, [&] { entry->integrals = integrate(); });
  return {entry, &entry->integrals};
}

}  // namespace wallflow::framework
