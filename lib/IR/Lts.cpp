#include "IR/Lts.h"

using namespace rtmpi::lts;

Lts::Lts() {
  labels.intern("tau");
  labels.intern("truncated");
}
