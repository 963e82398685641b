// A whole stage in one file, linked into a copy of the program: `[tiny] size = N` gives the squares
// up to N². The manual's "Add a stage" walks through it.
#include "pipeline/stage.hpp"

namespace wallflow::framework {
namespace {

const struct SquareColumns : Schema {
  SquareColumns() : Schema{"squares", "tiny", "The area of each square"} {}

  TextColumn case_label{this, "case", "", "the case's label", {Role::key}};
  NumberColumn side{this, "side", "1/T", "the square's side", {Role::key}};
  NumberColumn area{this, "area", "1/GeV^2", "its area", {Role::value}};
  NumberColumn rim{this, "rim", "1/T", "its perimeter"};
  TextColumn status{this, "status", "", "`ok`, or the failure's name", {Role::status}};
  TextColumn message{this, "message", "", "the failure's cause", {Role::message, Reach::json}};
} square;

class TinyStage final : public Stage {
 public:
  TinyStage()
      : Stage({.command = "tiny",
               .help = "Square some numbers",
               .heading = "Squares",
               .tables = {&square},
               .keys = {"tiny"},
               .needs_wall = false}) {}

  std::any read_keys(Section& root, const Subjects& /*subjects*/,
                     std::vector<std::string>& /*warnings*/) const override {
    Section keys = root.child("tiny");
    const int size = keys.get<int>("size", {.fallback = 2, .range = {.min = 1, .max = 20}});
    root.record("tiny", keys.finish());
    return size;
  }

  void solve(Run& run) const override {
    std::vector<Job> jobs;
    for (const Case& one : run.plan.cases) {
      for (int side = 1; side <= std::any_cast<int>(one.settings); ++side) {
        Job& job = jobs.emplace_back(Job{.one = &one, .row = square.row()});
        square.side(job.row) = side;
        job.work = [&one, side](Attempt& attempt) {
          square.rim(attempt.row) = 4 * side;
          if (side == 13) {
            throw Failure("unlucky", "no square has this side");
          }
          square.area(attempt.row) = side * side / (one.temperature * one.temperature);
        };
      }
    }
    run.perform(std::move(jobs));
  }
};

// A stage that ships has a line in stages/list.cpp instead.
const TinyStage tiny;
const bool listed = (stages().push_back(&tiny), true);

}  // namespace
}  // namespace wallflow::framework
