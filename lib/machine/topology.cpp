#include "machine/topology.hpp"

#include <hwloc.h>
#include <sched.h>

#include <algorithm>
#include <array>
#include <map>
#include <new>
#include <string>
#include <utility>

#include "machine/cgroup.hpp"
#include "pottsbp/error.hpp"

namespace pottsbp {
namespace {

using Bitmap = std::unique_ptr<hwloc_bitmap_s, decltype(&hwloc_bitmap_free)>;
using Machine = std::shared_ptr<hwloc_topology>;

Bitmap make_bitmap(std::span<const unsigned> members = {}) {
  Bitmap bitmap(hwloc_bitmap_alloc(), hwloc_bitmap_free);
  if (!bitmap) throw std::bad_alloc();
  for (const unsigned member : members) hwloc_bitmap_set(bitmap.get(), member);
  return bitmap;
}

// One cpu_set_t is too small for the largest machines.
using CpuMask = std::array<cpu_set_t, 8>;

std::vector<unsigned> allowed_cpus() {
  CpuMask mask{};
  if (sched_getaffinity(0, sizeof mask, mask.data()) != 0) return {0};
  const auto count = static_cast<std::size_t>(CPU_COUNT_S(sizeof mask, mask.data()));
  std::vector<unsigned> cpus;
  for (unsigned cpu = 0; cpus.size() < count; ++cpu) {
    if (CPU_ISSET_S(cpu, sizeof mask, mask.data())) cpus.push_back(cpu);
  }
  return cpus;
}

// This machine when `description` is empty. Returns nothing when hwloc fails.
Machine load_machine(const std::string& description, unsigned long flags) {
  hwloc_topology_t raw = nullptr;
  if (hwloc_topology_init(&raw) != 0) return nullptr;
  Machine machine(raw, hwloc_topology_destroy);
#if HWLOC_API_VERSION >= 0x00020500
  flags |= HWLOC_TOPOLOGY_FLAG_DONT_CHANGE_BINDING;
#endif
  hwloc_topology_set_flags(raw, flags);
  hwloc_topology_set_cache_types_filter(raw, HWLOC_TYPE_FILTER_KEEP_NONE);
  if (!description.empty() && hwloc_topology_set_synthetic(raw, description.c_str()) != 0) {
    return nullptr;
  }
  return hwloc_topology_load(raw) == 0 ? machine : nullptr;
}

// Memory without CPUs of its own, such as an expansion card, appears near many CPUs. Each CPU
// belongs to the narrowest node that has it, and so such memory makes no domain.
std::vector<Topology::Domain> find_domains(hwloc_topology_t machine,
                                           std::span<const unsigned> cpus) {
  const auto narrowness = [](hwloc_obj_t node) {
    return std::pair(hwloc_bitmap_weight(node->cpuset), node->os_index);
  };
  std::map<unsigned, std::vector<unsigned>> cpus_of_node;
  for (const unsigned cpu : cpus) {
    hwloc_obj_t best = nullptr;
    // A CPU whose own memory this process may not use joins the nearest that it may.
    hwloc_obj_t around = hwloc_get_pu_obj_by_os_index(machine, cpu);
    for (; around != nullptr && best == nullptr; around = around->parent) {
      hwloc_obj_t node = nullptr;
      while ((node = hwloc_get_next_obj_by_type(machine, HWLOC_OBJ_NUMANODE, node)) != nullptr) {
        const bool near = hwloc_bitmap_intersects(node->cpuset, around->cpuset) != 0;
        if (!near && around->parent != nullptr) continue;
        if (best == nullptr || narrowness(node) < narrowness(best)) best = node;
      }
    }
    if (best != nullptr) cpus_of_node[best->os_index].push_back(cpu);
  }
  std::vector<Topology::Domain> domains;
  domains.reserve(cpus_of_node.size());
  for (auto& [node, members] : cpus_of_node) domains.push_back({node, std::move(members)});
  return domains;
}

void set_page_policy(hwloc_topology_t machine, std::span<std::byte> pages,
                     std::span<const unsigned> nodes, hwloc_membind_policy_t policy) {
  if (machine == nullptr || pages.empty()) return;
  // Without HWLOC_MEMBIND_STRICT, a full node spills to the others.
  hwloc_set_area_membind(machine, pages.data(), pages.size(), make_bitmap(nodes).get(), policy,
                         HWLOC_MEMBIND_BYNODESET);
}

}  // namespace

Topology Topology::flat() {
  Topology topology;
  topology.domains_.push_back({0, allowed_cpus()});
  return topology;
}

Topology Topology::detect() {
  Topology topology = flat();
  const std::string nodes = read_system_file("/sys/devices/system/node/online");
  if (nodes.find_first_of(",-") == std::string::npos) return topology;
  Machine machine = load_machine({}, 0);
  if (!machine) return topology;
  std::vector<Domain> domains = find_domains(machine.get(), topology.domains_[0].cpus);
  if (domains.empty()) return topology;
  topology.machine_ = std::move(machine);
  topology.domains_ = std::move(domains);
  return topology;
}

Topology Topology::synthetic(const std::vector<std::uint32_t>& cpus_per_domain, Binding binding) {
  constexpr std::size_t max_cpus = 4096;
  std::uint32_t width = 0;
  for (const std::uint32_t count : cpus_per_domain) width = std::max(width, count);
  if (width == 0 || width * cpus_per_domain.size() > max_cpus) {
    throw OptionError("a synthetic topology needs 1 to " + std::to_string(max_cpus) + " CPUs");
  }
  // hwloc makes only even machines; a mask makes this one uneven.
  std::vector<unsigned> cpus;
  for (unsigned cpu = 0; cpu < width * cpus_per_domain.size(); ++cpu) {
    if (cpu % width < cpus_per_domain[cpu / width]) cpus.push_back(cpu);
  }
  const std::string description =
      "package:" + std::to_string(cpus_per_domain.size()) + " [numa] pu:" + std::to_string(width);
  Topology topology;
  topology.machine_ =
      load_machine(description, binding == Binding::real ? HWLOC_TOPOLOGY_FLAG_IS_THISSYSTEM : 0);
  if (!topology.machine_) throw Error("hwloc cannot make the topology '" + description + "'");
  topology.domains_ = find_domains(topology.machine_.get(), cpus);
  return topology;
}

Topology Topology::with_memory_nodes(std::span<const unsigned> nodes) const {
  hwloc_topology_t raw = nullptr;
  if (!machine_ || hwloc_topology_dup(&raw, machine_.get()) != 0) return *this;
  Topology topology;
  topology.machine_ = Machine(raw, hwloc_topology_destroy);
  if (hwloc_topology_restrict(raw, make_bitmap(nodes).get(), HWLOC_RESTRICT_FLAG_BYNODESET) != 0) {
    throw OptionError("the topology has none of these memory nodes");
  }
  std::vector<unsigned> cpus;
  for (const Domain& domain : domains_)
    cpus.insert(cpus.end(), domain.cpus.begin(), domain.cpus.end());
  std::sort(cpus.begin(), cpus.end());
  topology.domains_ = find_domains(raw, cpus);
  return topology;
}

std::uint32_t Topology::cpu_count() const {
  std::size_t count = 0;
  for (const Domain& domain : domains_) count += domain.cpus.size();
  return static_cast<std::uint32_t>(count);
}

void Topology::run_bound(std::size_t domain, const std::function<void()>& work) const {
  // hwloc would clip the old mask to the CPUs that it knows, so the system saves and restores it.
  CpuMask before{};
  const Bitmap wanted = make_bitmap(domains_[domain].cpus);
  const bool bound = machine_ && sched_getaffinity(0, sizeof before, before.data()) == 0 &&
                     hwloc_set_cpubind(machine_.get(), wanted.get(), HWLOC_CPUBIND_THREAD) == 0;
  const auto restore = [](CpuMask* mask) { sched_setaffinity(0, sizeof *mask, mask->data()); };
  const std::unique_ptr<CpuMask, decltype(restore)> guard(bound ? &before : nullptr, restore);
  work();
}

void Topology::prefer_domain(std::span<std::byte> pages, std::size_t domain) const {
  set_page_policy(machine_.get(), pages, {&domains_[domain].memory_node, 1}, HWLOC_MEMBIND_BIND);
}

void Topology::interleave(std::span<std::byte> pages) const {
  std::vector<unsigned> nodes;
  nodes.reserve(domains_.size());
  for (const Domain& domain : domains_) nodes.push_back(domain.memory_node);
  set_page_policy(machine_.get(), pages, nodes, HWLOC_MEMBIND_INTERLEAVE);
}

}  // namespace pottsbp
