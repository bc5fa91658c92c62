// Unwraps compression, and finds the graph among the files of an archive in one pass.

#include <exception>

#include "io/input/containers.hpp"
#include "io/input/parts.hpp"
#include "io/limits.hpp"
#include "io/text.hpp"

namespace pottsbp::io {
namespace {

std::string unwrap(Source& source, Reading& reading, const ContentParser& parse, int depth);

// An `exported` format often stands beside a table of the same graph.
enum class Promise : std::uint8_t {
  none,
  metadata,
  side_table,
  exported,
  table,
  part,
  graph,
  main_matrix
};

// How likely the member is to be the graph, by the habits of the public collections.
Promise rate_member(std::string_view member) {
  const std::string path = lowercase(member);
  const std::string name = path.substr(path.rfind('/') + 1);
  const std::string extension = content_extension(name);
  if (name.starts_with('.') || name.starts_with("meta.") || name.starts_with("ent.") ||
      name == "_success" || contains(path, "_temporary/") || is_companion_name(name) ||
      contains_any(name, {"readme", "licen", "copying", "citation", "changelog"}) ||
      is_one_of(extension, {"mat", "xls", "xlsx"})) {
    return Promise::none;
  }
  if (extension == "json")
    return contains_any(name, {"graph", "network"}) ? Promise::exported : Promise::metadata;
  if (is_one_of(extension, {"gexf", "gr", "col", "clq", "dimacs", "adjlist"}))
    return Promise::exported;
  if (is_part_name(name)) return Promise::part;
  // SuiteSparse keeps NAME/NAME.mtx beside NAME/NAME_b.mtx and NAME/NAME_coord.mtx.
  if (extension == "mtx" && path.ends_with(name.substr(0, name.size() - 4) + "/" + name)) {
    return Promise::main_matrix;
  }
  if (name.starts_with("out.") ||
      is_one_of(extension, {"mtx", "gml", "graphml", "net", "paj", "sif", "graph", "metis", "edges",
                            "edgelist", "ncol", "el", "pbp", "cites"})) {
    return Promise::graph;
  }
  if (contains_any(name, {"node", "vertices", "label", "target", "feat", "attr", "communit", "cmty",
                          "group", "types", "notes", "info"})) {
    return Promise::side_table;
  }
  return contains_any(name, {"edge", "link"}) ? Promise::graph : Promise::table;
}

// Where the parts of one table lie. Folders such as `year=2020` divide it further.
std::string folder_of_part(std::string_view path) {
  path = path.substr(0, path.find('='));
  return std::string(path.substr(0, path.rfind('/') + 1));
}

class MemberSearch {
 public:
  MemberSearch(Reading& reading, const ContentParser& parse, int depth)
      : reading_(reading), parse_(parse), depth_(depth) {}

  void visit(Archive& members, const std::string& path) {
    if (path == "[Content_Types].xml" || path.starts_with("xl/") || path == "mimetype") {
      reading_.fail("this is a spreadsheet or a document: save the edges as CSV");
    }
    if (++member_count_ <= 8) listing_ += (listing_.empty() ? "" : ", ") + excerpt(path);
    const Promise promise = rate(path);
    if (promise == Promise::none || promise < best_) return;
    const bool part = promise == Promise::part;
    if (promise == best_ && (parsed_.size() > 1 || (part && error_))) return;
    const std::string table = !part                               ? path
                              : reading_.options().member.empty() ? folder_of_part(path)
                                                                  : "";
    const std::exception_ptr error = try_member(*members.open_member(), path, part);
    // Among files of no telling name, one that does not parse is prose.
    const bool prose = error && promise == Promise::table;
    raise_best(prose ? Promise::exported : promise);
    if (std::exception_ptr& first = prose ? prose_error_ : error_; error && !first) first = error;
    if (!error && (!part || parsed_.empty() || parsed_[0] != table)) parsed_.push_back(table);
  }

  [[nodiscard]] std::string conclude() const {
    if (parsed_.size() > 1) {
      reading_.fail("the archive holds several graphs, such as {} and {}: choose with --member",
                    excerpt(parsed_[0]), excerpt(parsed_[1]));
    }
    if (error_ && (best_ != Promise::metadata || !parsed_.empty() || member_count_ == 1))
      std::rethrow_exception(error_);
    if (parsed_.empty() && prose_error_) std::rethrow_exception(prose_error_);
    if (parsed_.empty()) {
      const std::string& wanted = reading_.options().member;
      reading_.fail("the archive holds no {}; --member chooses among its {} files: {}",
                    wanted.empty() ? "graph" : "file " + excerpt(wanted), member_count_, listing_);
    }
    return member_count_ > 1 ? listing_ : "";
  }

 private:
  [[nodiscard]] Promise rate(const std::string& path) const {
    const std::string& wanted = reading_.options().member;
    if (wanted.empty()) return rate_member(path);
    if (path == wanted) return Promise::main_matrix;
    if (path.ends_with("/" + wanted)) return Promise::graph;
    const std::string folder = "/" + wanted + (wanted.ends_with('/') ? "" : "/");
    const bool within = contains("/" + path, folder) && rate_member(path) > Promise::metadata;
    return within ? Promise::part : Promise::none;
  }

  void raise_best(Promise promise) {
    if (promise <= best_) return;
    best_ = promise;
    parsed_.clear();
    error_ = nullptr;
  }

  std::exception_ptr try_member(Source& content, const std::string& path, bool part) {
    Reading member(reading_, path);
    part ? member.mark_as_part() : member.note("archive member {}", excerpt(path));
    try {
      unwrap(content, member, parse_, depth_);
    } catch (const InputError&) {
      return std::current_exception();
    }
    return nullptr;
  }

  Reading& reading_;
  const ContentParser& parse_;
  int depth_;
  Promise best_ = Promise::none;
  std::vector<std::string> parsed_;
  std::exception_ptr error_;
  std::exception_ptr prose_error_;
  std::string listing_;
  std::uint64_t member_count_ = 0;
};

std::string unwrap(Source& source, Reading& reading, const ContentParser& parse, int depth) {
  const std::optional<Container> container = detect_container(source);
  if (container && ++depth > max_containers) {
    reading.fail("more than {} layers of compression and archives", max_containers);
  }
  std::string listing;
  if (!container) {
    refuse_foreign_binary(source, reading);
    parse(source, reading);
  } else if (container == Container::gzip || container == Container::zstd) {
    const auto open = container == Container::gzip ? open_gzip : open_zstd;
    listing = unwrap(*open(source, reading), reading, parse, depth);
  } else if (Archive members(source, *container, reading);
             container == Container::zip || container == Container::tar) {
    if (reading.is_part()) reading.fail("an archive cannot be one of several parts: unpack it");
    MemberSearch search(reading, parse, depth);
    while (const auto path = members.next_member()) search.visit(members, *path);
    listing = search.conclude();
  } else {
    listing = unwrap(members.next_member() ? *members.open_member() : *open_memory(""), reading,
                     parse, depth);
    members.require_end();
  }
  if (!source.has_random_access()) source.drain();
  return listing;
}

}  // namespace

std::string parse_content(Source& source, Reading& reading, const ContentParser& parse) {
  return unwrap(source, reading, parse, 0);
}

}  // namespace pottsbp::io
