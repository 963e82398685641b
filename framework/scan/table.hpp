// A stored scan as one flat table: the columns of its points, and then its stage's.
#pragma once

#include <functional>
#include <optional>

#include "io/files.hpp"
#include "scan/store.hpp"

namespace wallflow::framework {

/// It reads its rows from the store, which must outlive it, since they may be too many to hold.
class ScanTable {
 public:
  /// Of the finished points, or of those among them that `wanted` holds for.
  explicit ScanTable(const Store& store, std::function<bool(std::size_t row)> wanted = {})
      : ScanTable(store, std::move(wanted), false) {}
  /// The same for the points' budgets, if any has one.
  [[nodiscard]] std::optional<ScanTable> budget() const;

  struct Point {
    std::size_t row;
    InputRow input;
    Record record;
    Rows rows;  ///< of this table
  };
  void for_each(const std::function<void(const Point&)>& visit) const;
  /// With only the columns that have a role.
  [[nodiscard]] Table essentials() const;
  /// Every column of these points.
  [[nodiscard]] Table sample(const std::function<bool(std::size_t row)>& keep) const;

  [[nodiscard]] const ScanHead& head() const { return store_.head(); }
  [[nodiscard]] const Schema& schema() const { return schema_; }
  [[nodiscard]] const ScanSummary& summary() const { return summary_; }
  [[nodiscard]] std::size_t rows() const { return rows_; }
  /// The bytes of each column's longest text.
  [[nodiscard]] const std::vector<std::size_t>& longest() const { return longest_; }
  /// "3 of its 6 points are missing (rows 2, 4, 6)", or nothing.
  [[nodiscard]] std::string missing() const;

 private:
  ScanTable(const Store& store, std::function<bool(std::size_t)> wanted, bool of_budgets);
  void for_each_record(const std::function<void(Point&)>& visit) const;
  void take_in(const Point& point, const Schema& declared);

  const Store& store_;
  std::function<bool(std::size_t)> wanted_;
  bool of_budgets_;
  bool has_budgets_ = false;
  Schema schema_;
  std::map<std::string, std::size_t> places_;  ///< of the stage's columns
  ScanSummary summary_;
  std::size_t rows_ = 0;
  std::vector<std::size_t> longest_;
};

}  // namespace wallflow::framework
