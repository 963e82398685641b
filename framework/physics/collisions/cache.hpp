// Each reaction is integrated once, however many velocities, cases and strategies ask for it.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "physics/collisions/integrals.hpp"
#include "physics/collisions/operator.hpp"

namespace wallflow::framework {

struct Integrals {
  std::vector<internal::Matrix> weak_form;
  std::vector<std::vector<double>> loss;
};

class IntegralCache {
 public:
  explicit IntegralCache(Shelf shelf) : shelf_(std::move(shelf)) {}

  /// `key` stands for the integrand's |M|². Threads that ask for the same integrals share the work.
  std::shared_ptr<const Integrals> get(const std::string& key, const Integrand& integrand,
                                       const Resolution& resolution);
  /// Any other integrals, of about this many bytes.
  std::shared_ptr<const Integrals> get(const std::string& key, std::size_t bytes,
                                       const std::function<Integrals()>& integrate);

 private:
  struct Slot;
  std::shared_ptr<Slot> slot(const std::string& key, std::size_t bytes);

  Shelf shelf_;
  std::mutex mutex_;
  std::map<std::string, std::shared_ptr<Slot>> slots_;
  std::size_t bytes_ = 0;
  std::size_t clock_ = 0;
};

}  // namespace wallflow::framework
