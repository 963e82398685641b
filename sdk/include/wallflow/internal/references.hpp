// Internal: may change in any release.
// The papers that several of the shipped plugins cite.
#pragma once

#include "wallflow/plugin.hpp"

namespace wallflow::internal {

inline Reference de_curtis_2022() {
  return {"DeCurtis:2022hlx",
          "De Curtis, Stefania and Delle Rose, Luigi and Guiggiani, Andrea and "
          "Gil Muyor, Ángel and Panico, Giuliano",
          "Bubble wall dynamics at the electroweak phase transition", 2022, "2201.08220"};
}

inline Reference moore_prokopec_1995() {
  return {"Moore:1995si", "Moore, Guy D. and Prokopec, Tomislav",
          "How fast can the wall move? A study of the electroweak phase transition dynamics", 1995,
          "hep-ph/9506475"};
}

}  // namespace wallflow::internal
