#pragma once

#include "berm/mechanics/soil.h"

namespace berm {

struct Wedge {
  Expr friction_angle;
  Expr wall_friction;
  Expr slope;          // Of the backfill.
  Expr lean;           // Of the back face from the vertical; positive where soil lies over it.
  Expr seismic_ratio;  // kh / (1 - kv)
};

struct ActiveWedge {
  Expr coefficient;
  // An angle that is negative where no wedge is in equilibrium. The coefficient is then only a finite stand-in.
  Expr equilibrium;
};

// Mononobe-Okabe. With no shaking it is Coulomb's, and with wall friction equal to the slope and no lean, Rankine's.
ActiveWedge ActiveCoefficient(const Wedge& wedge);

// Rankine's, for level ground.
Expr PassiveCoefficient(const Expr& friction_angle);

struct SliceThrust {
  Force force;
  Expr at_top;  // Pressures.
  Expr at_bottom;
  Expr tension_depth;  // Below the top of the slice.
};

// p = max(0, K s - 2 c sqrt(K)), with K the horizontal coefficient and s the effective stress times `gravity`.
SliceThrust ActiveThrust(const SoilSlice& slice, const Expr& coefficient, const Expr& cohesion,
                         const Expr& gravity = 1);

// p = K s + 2 c sqrt(K)
Force PassiveThrust(const SoilSlice& slice, const SoilLayer& layer, const Expr& gravity = 1);

}  // namespace berm
