// A profile plugin: the fields across the wall. The bubble's inside is at z → +∞.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "wallflow/plugin.hpp"

namespace wallflow {

class WALLFLOW_API Profile : public Plugin {
 public:
  static constexpr Kind kind = Kind::profile;
  ~Profile() override;

  /// The fields' names, as formulas spell them.
  [[nodiscard]] virtual std::vector<std::string> fields() const { return {"phi"}; }
  /// Field `index` in GeV and its slope, at z in 1/T.
  [[nodiscard]] virtual Sloped field(std::size_t index, double z) const = 0;
  /// The wall's thickness L in 1/T: the unit of z in plots and of a strategy's box.
  [[nodiscard]] virtual double width() const = 0;
  /// Ascending z, close enough together to miss no feature. Beyond the ends the fields are taken
  /// as constant. The default suits one kink at z = 0 with tails like a tanh's.
  [[nodiscard]] virtual std::vector<double> grid() const;
};

}  // namespace wallflow
