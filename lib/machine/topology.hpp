#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <vector>

struct hwloc_topology;

namespace pottsbp {

// The NUMA domains in which this thread may run. Copies are cheap.
class Topology {
 public:
  struct Domain {
    unsigned memory_node = 0;      // The system's number.
    std::vector<unsigned> cpus{};  // Those that the affinity mask allows, ascending.
  };

  // Whether binding to a synthetic domain does nothing, or binds to the real CPUs of its numbers.
  enum class Binding : std::uint8_t { simulated, real };

  // This machine, within the calling thread's affinity mask. Loading hwloc is slow, so it is left
  // out where the system has one NUMA node.
  static Topology detect();

  // All allowed CPUs as one domain, without asking hwloc.
  static Topology flat();

  // A made-up machine. Domains with no CPU drop out, as under an affinity mask.
  // Throws OptionError when there is no CPU, or more than 4096 of them.
  static Topology synthetic(const std::vector<std::uint32_t>& cpus_per_domain,
                            Binding binding = Binding::simulated);

  // As a process would see it that may use only these memory nodes, as under cpuset.mems.
  [[nodiscard]] Topology with_memory_nodes(std::span<const unsigned> nodes) const;

  [[nodiscard]] const std::vector<Domain>& domains() const { return domains_; }
  [[nodiscard]] std::uint32_t cpu_count() const;

  // The rest only helps speed, so where the system refuses it, as containers may, it does nothing.

  // Runs `work` with this thread bound to the domain, and then restores the thread's mask.
  void run_bound(std::size_t domain, const std::function<void()>& work) const;

  // Asks for untouched whole pages to come from a domain while it has any, or from all in turn.
  void prefer_domain(std::span<std::byte> pages, std::size_t domain) const;
  void interleave(std::span<std::byte> pages) const;

 private:
  Topology() = default;
  std::shared_ptr<hwloc_topology> machine_;  // Empty for flat().
  std::vector<Domain> domains_;
};

}  // namespace pottsbp
