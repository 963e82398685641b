// A scan's report: its result against each key that varies. It keeps a bounded sample of the rows.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "report/page.hpp"
#include "scan/scan.hpp"
#include "scan/store.hpp"

namespace wallflow::framework {

class ScanReport {
 public:
  /// `columns` are those of the points' own tables.
  ScanReport(const ScanHead& head, Fields columns);

  /// One row of scan.tsv, from the point at `row`. Of frictions, only the totals.
  void add(std::size_t row, const Fields& input, const Fields& result);
  [[nodiscard]] Page page(const ScanSummary& summary) const;

 private:
  struct Entry {
    std::vector<double> keys;  ///< the input's numbers, and last the point's row from 1
    double value = 0;
    double error = 0;
  };
  struct Series {
    std::string label;
    std::vector<Entry> entries;
  };

  [[nodiscard]] std::string cell(const Fields& result, const std::string& name) const;
  [[nodiscard]] std::vector<std::size_t> varying() const;
  [[nodiscard]] Panel panel(std::size_t column, bool joined) const;

  const ScanHead& head_;
  Fields columns_;
  bool friction_;
  bool scans_velocity_ = false;
  std::vector<Series> series_;
  bool thinned_ = false;
  TextTable first_rows_;
};

}  // namespace wallflow::framework
