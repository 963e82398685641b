#include "wallflow/theory.hpp"

namespace wallflow {

Theory::~Theory() = default;

}  // namespace wallflow
