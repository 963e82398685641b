// Tables that describe themselves. A column is declared once, as a member of its table's Schema:
//
//   NumberColumn kappa{this, "kappa", "", "the share of the energy that moves the plasma"};
//
// and `kappa(row)` is then its value. Every writer loops over the declarations.
#pragma once

#include <cstddef>
#include <limits>
#include <string>
#include <type_traits>
#include <variant>
#include <vector>

#include "data/sample.hpp"

namespace wallflow::framework {

inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

struct Row;
struct Schema;
using Rows = std::vector<Row>;
using Numbers = std::vector<double>;
using Cell = std::variant<std::string, double, int, bool, Numbers, Rows>;

struct Row {
  std::vector<Cell> cells;  ///< one for each column
  std::vector<Sample> samples = {};
};

/// What a column means to code that does not know the table.
enum class Role {
  none,
  key,      ///< with the other keys, it tells the row from the rest
  value,    ///< the result that is plotted and compared
  error,    ///< of the value
  status,   ///< "ok" or an outcome, or else the failure's name
  failed,   ///< needed where the status of a success is not "ok"
  message,  ///< the failure's cause
  seconds,
  shares,   ///< parts that add up to the row, which is then their "total"
  input,    ///< a recipe key that a scan sets
  carried,  ///< any other column of a scan's points
};

/// Each of these files has the columns of those before it too.
enum class Reach { tsv, json, hdf5 };

struct Traits {
  Role role = Role::none;
  Reach reach = Reach::tsv;
  int digits = 10;  ///< in a .tsv file; 0 for all
  /// The columns of a list of rows. A .tsv file has a line for each if they are shares, and
  /// otherwise the columns NAME_1, NAME_2, ….
  const Schema* parts = nullptr;
  std::size_t first_number = 1;  ///< of those
  /// The column of its numerical error, if a budget is to cover it.
  const char* budget_error = nullptr;
  const char* title = nullptr;  ///< on a page, where its name with blanks for _ would not do
};

struct Column : Traits {
  std::string name;
  Cell blank;  ///< gives its type, and its value until one is set
  std::string unit;
  std::string help;
};

struct Schema {
  enum class Storage {
    columns,  ///< a dataset for each column, which suits many rows
    rows,     ///< a group for each row
    derived,  ///< not stored: its stage makes it from the others
  };

  std::string name = {};  ///< in results.h5 and summary.json
  std::string file = {};  ///< of its .tsv, with no ending
  std::string help = {};
  Storage storage = Storage::columns;
  std::vector<Column> columns = {};

  [[nodiscard]] Row row() const;
  /// The place of the first such column, or else the number of columns.
  [[nodiscard]] std::size_t find(Role role) const;
  [[nodiscard]] std::size_t find(const std::string& column) const;
  /// That column's value, or an empty text or NaN.
  [[nodiscard]] std::string text(const Row& row, Role role) const;
  [[nodiscard]] std::string text(const Row& row, const std::string& column) const;
  [[nodiscard]] double number(const Row& row, Role role) const;
  [[nodiscard]] double number(const Row& row, const std::string& column) const;
  [[nodiscard]] bool failed(const Row& row) const;
  /// False for a line of a .tsv file that is only one share of a result.
  [[nodiscard]] bool is_whole(const Row& row) const;
};

template <class T>
class Declared {
 public:
  Declared(Schema* owner, std::string name, std::string unit, std::string help, Traits traits = {})
      : index_(owner->columns.size()) {
    Cell blank(std::in_place_type<T>);
    if constexpr (std::is_same_v<T, double>) {
      blank = not_a_number;
    }
    owner->columns.push_back({traits, std::move(name), blank, std::move(unit), std::move(help)});
  }
  T& operator()(Row& row) const { return std::get<T>(row.cells[index_]); }
  const T& operator()(const Row& row) const { return std::get<T>(row.cells[index_]); }
  const T& operator()(const Row* row) const { return (*this)(*row); }

 private:
  std::size_t index_;
};

using TextColumn = Declared<std::string>;
using NumberColumn = Declared<double>;
using WholeColumn = Declared<int>;
using FlagColumn = Declared<bool>;
using ListColumn = Declared<Numbers>;
using PartsColumn = Declared<Rows>;

struct Table {
  Schema schema;
  Rows rows = {};
};

/// NaN for a text or a list.
double number_of(const Cell& cell);
/// A text as it is, and a number to that many digits, or to all for 0.
std::string text_of(const Cell& cell, int digits);

/// As its .tsv file has it, with no parts.
Table flattened(const Table& table);
/// The declaration behind a column of the flattened table, under that name. Bare if there is none.
Column flat_column(const Schema& schema, const std::string& name, const Cell& example);
/// The declarations themselves, with the columns name, type, unit and help.
Table description(const Schema& schema);

}  // namespace wallflow::framework
