#include "physics/collisions/cache.hpp"

#include <tbb/collaborative_call_once.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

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

/// As numbers: how many matrices, each one's shape and values, and then the same for the losses.
std::string to_bytes(const Integrals& integrals) {
  std::vector<double> all;
  const auto add_count = [&](std::size_t count) { all.push_back(static_cast<double>(count)); };
  add_count(integrals.weak_form.size());
  for (const internal::Matrix& matrix : integrals.weak_form) {
    add_count(matrix.rows());
    add_count(matrix.cols());
    all.insert(all.end(), matrix.values().begin(), matrix.values().end());
  }
  add_count(integrals.loss.size());
  for (const std::vector<double>& loss : integrals.loss) {
    add_count(loss.size());
    all.insert(all.end(), loss.begin(), loss.end());
  }
  return {reinterpret_cast<const char*>(all.data()), all.size() * sizeof(double)};
}

/// The shelf vouches that they are bytes which this very code gave it.
Integrals from_bytes(std::string_view bytes) {
  const auto fill = [&](std::span<double> values) {
    bytes.remove_prefix(bytes.copy(reinterpret_cast<char*>(values.data()), values.size_bytes()));
  };
  const auto count = [&] {
    double value = 0;
    fill({&value, 1});
    return static_cast<std::size_t>(value);
  };
  Integrals integrals{std::vector<internal::Matrix>(count())};
  for (internal::Matrix& matrix : integrals.weak_form) {
    const std::size_t rows = count();
    matrix.reshape(rows, count());
    fill(matrix.values());
  }
  integrals.loss.resize(count());
  for (std::vector<double>& loss : integrals.loss) {
    loss.resize(count());
    fill(loss);
  }
  return integrals;
}

}  // namespace

struct IntegralCache::Slot {
  tbb::collaborative_once_flag once;
  Integrals integrals;
  std::size_t bytes = 0;
  std::size_t last_use = 0;
};

std::shared_ptr<IntegralCache> make_integral_cache(Shelf shelf) {
  return std::make_shared<IntegralCache>(std::move(shelf));
}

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
  return get(loss_key + "|" + std::to_string(resolution.radial) + "|" +
                 std::to_string(resolution.angular) + "|" + std::to_string(resolution.shape.heat) +
                 "|" + std::to_string(static_cast<int>(resolution.shape.softness)),
             size * size * resolution.angular * sizeof(double), [&] {
               const auto loss = get(loss_key, 2048, [&] {
                 return Integrals{.loss = integrate_loss(integrand, resolution.refinement)};
               });
               return Integrals{integrate_weak_form(integrand, resolution), loss->loss};
             });
}

std::shared_ptr<const Integrals> IntegralCache::get(const std::string& key, std::size_t bytes,
                                                    const std::function<Integrals()>& integrate) {
  const auto entry = slot(key, bytes);
  tbb::collaborative_call_once(entry->once, [&] {
    const std::optional<std::string> kept = shelf_.load ? shelf_.load(key) : std::nullopt;
    entry->integrals = kept ? from_bytes(*kept) : integrate();
    if (!kept && shelf_.store) {
      shelf_.store(key, to_bytes(entry->integrals));
    }
  });
  return {entry, &entry->integrals};
}

}  // namespace wallflow::framework
