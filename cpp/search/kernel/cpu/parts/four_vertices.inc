// What few_vertices.inc needs, in vectors of 128 bits, which the compiler makes of what a CPU has.

using Vertices = std::int32_t __attribute__((vector_size(16)));

PARMCE_INLINE Vertices in_each_four(const Vertex* vertices) {
  Vertices four;
  std::memcpy(&four, vertices, sizeof four);
  return four;
}
PARMCE_INLINE Vertices turn_fours(Vertices four) {
  return Vertices{four[1], four[2], four[3], four[0]};
}
PARMCE_INLINE Word fours_found(Vertices low, Vertices high) {
  Vertices bits = (low & Vertices{1, 2, 4, 8}) | (high & Vertices{16, 32, 64, 128});
  bits |= Vertices{bits[2], bits[3], bits[0], bits[1]};
  return (bits | turn_fours(bits))[0];
}
