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

inline Reference ekstedt_2024() {
  return {"Ekstedt:2024fyq",
          "Ekstedt, Andreas and Gould, Oliver and Hirvonen, Joonas and Laurent, Benoit and "
          "Niemi, Lauri and Schicho, Philipp and van de Vis, Jorinde",
          "How fast does the WallGo? A package for computing wall velocities in first-order phase "
          "transitions",
          2024, "2411.04970"};
}

}  // namespace wallflow::internal
