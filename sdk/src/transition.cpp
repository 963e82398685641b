// The destructors of the transition's plugins, so that each class has one identity in all
// libraries.
#include "wallflow/bounce.hpp"
#include "wallflow/waves.hpp"

namespace wallflow {

Bounce::~Bounce() = default;
WaveSource::~WaveSource() = default;
Detector::~Detector() = default;

}  // namespace wallflow
