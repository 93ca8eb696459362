#include "solver/grid/mesh.hpp"

namespace microtube {

void Mesh::divide_into_segments() {
  for (int i = 1, first = 0; i <= outlet(); ++i) {
    if (!is_plane(i)) continue;
    Segment segment{.first = first, .last = i, .rings = nr(i - 1)};
    if (i <= inlet()) segment.kind = Segment::Kind::mouth;
    // A rounded edge is a segment of its own, with a real wall.
    if (i <= inlet() && first == 0) segment.outer_boundary = Patch::Kind::slip_wall;
    if (has_jet() && i == exit()) --segment.last;
    if (i > exit()) segment = {Segment::Kind::jet, first, i, nr(i), Patch::Kind::open};
    segments_.push_back(segment);
    first = segment.last + 1;
  }
  for (int n = 0; const Segment& segment : segments_) {
    segment_of_.insert(segment_of_.end(), segment.last + 1 - segment.first, n++);
    for (int i = segment.first; i <= segment.last; ++i) patches_.push_back(find_patches(i));
  }
}

Patches Mesh::find_patches(int i) const {
  using enum Patch::Kind;
  const int outermost = Mesh::outer_surface();
  Patches found;
  if (i == 0) {
    found.add(inflow, 0, outermost);
    return found;
  }
  if (i == outlet()) {
    const int last_free = outlet_end_held_ || has_jet() ? bore(i) : outermost;
    found.add(outflow_surface, 0, 0);
    found.add(has_jet() ? open_outflow : outflow, 1, nr(i));
    found.add(outflow_surface, bore(i), last_free);
    found.add(idle, last_free + 1, outermost);
    return found;
  }

  found.add(has_rod() ? rod : axis, 0, 0);
  found.add(fluid, 1, nr(i));
  if (is_plane(i)) {
    // With a conducting wall behind it, the face takes in the wider side's bore.
    const int last = is_walled(i) ? rim(i) : rim(i) - 1;
    found.add(east_nr(i) > nr(i) ? step_facing_east : step_facing_west, bore(i), last);
    found.add(step_edge, last + 1, rim(i));
  } else {
    found.add(segment(i).outer_boundary, bore(i), bore(i));
  }
  if (is_walled(i)) {
    found.add(solid, rim(i) + 1, outermost - 1);
    found.add(is_plane(i) ? step_edge : Patch::Kind::outer_surface, outermost, outermost);
  } else {
    found.add(idle, rim(i) + 1, outermost);
  }
  return found;
}

}  // namespace microtube
