// Making a host's threads known to the collector, which scans their stacks for values.
#pragma once

namespace io {

// Starts the collector if need be, and registers this thread until it ends. Cheap when repeated.
void adoptThread();

}  // namespace io
