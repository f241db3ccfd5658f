# shellcheck shell=bash
# Sourced by the other scripts. EMAPR_BUILD_DIR chooses the build folder; the default is build/ in the checkout.

root=$(realpath "$(dirname "${BASH_SOURCE[0]}")/..")
EMAPR_BUILD_DIR=$(realpath -m "${EMAPR_BUILD_DIR:-$root/build}")
export EMAPR_BUILD_DIR

# Prints the message, and exits with the status of bad input.
refuse() {
  echo "Error: $*" >&2
  exit 2
}

# How many compilers to run at once: one for each core, as long as each gets 1.5 GB.
# CMAKE_BUILD_PARALLEL_LEVEL overrides it.
job_count() {
  local bytes limit count
  bytes=$(($(awk '/^MemAvailable:/ { print $2 }' /proc/meminfo) * 1024))
  # In a container, /proc/meminfo describes the host.
  limit=$(cat /sys/fs/cgroup/memory.max 2>/dev/null || true)
  if [[ $limit =~ ^[0-9]+$ ]] && ((limit < bytes)); then
    bytes=$limit
  fi
  count=$((bytes / 1500000000))
  count=$((count < $(nproc) ? count : $(nproc)))
  echo "${CMAKE_BUILD_PARALLEL_LEVEL:-$((count > 1 ? count : 1))}"
}
