#include "pottsbp/communities.hpp"

#include <vector>

#include "c/handles.hpp"
#include "machine/workers.hpp"

// Moving it leaves the members where the rows point.
struct pottsbp_communities {
  std::vector<pottsbp::Community> described;
  std::vector<pottsbp_community> rows;
};

using namespace pottsbp::c;

pottsbp_code pottsbp_describe_communities(const pottsbp_graph* graph, const pottsbp_result* result,
                                          uint32_t level, const pottsbp_options* options,
                                          pottsbp_communities** communities,
                                          pottsbp_error** error) {
  return create(communities, "communities", error, [&] {
    pottsbp_communities table;
    const pottsbp::Graph& whole = required(graph, "graph").graph;
    const pottsbp::Result& found = required(result, "result").result;
    pottsbp::Workers(or_defaults(options).solving.threads, pottsbp::Numa::off).execute([&] {
      table.described = pottsbp::describe_communities(whole, found, given_level(level));
    });
    for (const pottsbp::Community& row : table.described) {
      table.rows.push_back(
          {row.number, row.size, row.inner_weight, row.cut_weight, row.density, row.conductance,
           row.mean_confidence, row.parent.value_or(POTTSBP_NO_COMMUNITY),
           static_cast<uint32_t>(row.central_members.size()), row.central_members.data()});
    }
    return table;
  });
}

void pottsbp_communities_free(pottsbp_communities* communities) { delete communities; }

const pottsbp_community* pottsbp_communities_at(const pottsbp_communities* communities,
                                                uint32_t index) {
  return communities != nullptr && index < communities->rows.size() ? &communities->rows[index]
                                                                    : nullptr;
}
