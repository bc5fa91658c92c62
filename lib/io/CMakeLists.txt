pottsbp_find_module(libarchive libarchive 3.4)
pottsbp_find_module(expat expat 2.2)
pottsbp_find_module(fmt fmt 8.1)
pottsbp_find_module(xxhash libxxhash 0.8)
pottsbp_find_module(zlib zlib 1.2)
pottsbp_find_module(libzstd libzstd 1.4)
pottsbp_find(FastFloat 3.4)
pottsbp_find(nlohmann_json 3.9)

set(io_dependencies PkgConfig::pottsbp_libarchive PkgConfig::pottsbp_expat PkgConfig::pottsbp_fmt
                    PkgConfig::pottsbp_xxhash PkgConfig::pottsbp_zlib PkgConfig::pottsbp_libzstd)

add_library(pottsbp_io_objects OBJECT
  checksum.cpp
  formats/adjacency_list.cpp
  formats/adjacency_matrix.cpp
  formats/attribute_weights.cpp
  formats/binary.cpp
  formats/declared_nodes.cpp
  formats/detect.cpp
  formats/dimacs.cpp
  formats/edge_index.cpp
  formats/edge_list.cpp
  formats/edge_store.cpp
  formats/entities.cpp
  formats/gexf.cpp
  formats/gml.cpp
  formats/graphml.cpp
  formats/matrix_market.cpp
  formats/metis.cpp
  formats/node_link.cpp
  formats/pajek.cpp
  formats/sif.cpp
  formats/xml.cpp
  idle_options.cpp
  input/archive.cpp
  input/content.cpp
  input/encoding.cpp
  input/foreign.cpp
  input/gzip.cpp
  input/parts.cpp
  input/source.cpp
  input/text_reader.cpp
  input/zstd.cpp
  names/end_batch.cpp
  names/name_table.cpp
  names/node_names.cpp
  names/numbering.cpp
  output/compressor.cpp
  output/destination.cpp
  output/file_warnings.cpp
  output/output_file.cpp
  output/rows.cpp
  output/summary.cpp
  output/write_communities.cpp
  output/write_graph.cpp
  output/write_result.cpp
  pipeline.cpp
  read.cpp
  read_labels.cpp
  reading.cpp
  state/by_name.cpp
  state/near_names.cpp
  state/settings.cpp
  state/state_file.cpp
  table/column_kinds.cpp
  table/column_names.cpp
  table/dialect.cpp
  table/earlier_columns.cpp
  table/edge_ends.cpp
  table/edge_layout.cpp
  table/edge_rows.cpp
  table/header.cpp
  table/label_rows.cpp
  table/list_layout.cpp
  table/matrix_layout.cpp
  table/number_rows.cpp
  table/plausibility.cpp
  table/review_columns.cpp
  table/review_graph.cpp
  table/review_partitions.cpp
  table/review_spellings.cpp
  table/rows.cpp
  table/sample.cpp
  text.cpp
  weights.cpp
  output/write_classes.cpp
  points/feature_entries.cpp
  points/npy.cpp
  points/read_features.cpp
  points/read_points.cpp
  points/wide_table.cpp
  names/sides.cpp)
target_include_directories(pottsbp_io_objects PRIVATE ${PROJECT_SOURCE_DIR}/include ..)
target_link_libraries(pottsbp_io_objects PRIVATE ${io_dependencies} TBB::tbb FastFloat::fast_float
                                                 nlohmann_json::nlohmann_json)

add_library(pottsbp_io $<TARGET_OBJECTS:pottsbp_io_objects>)
target_link_libraries(pottsbp_io PUBLIC pottsbp
                                 PRIVATE $<BUILD_INTERFACE:pottsbp_internal> ${io_dependencies})

# For the project's own code that uses headers from lib/io, as pottsbp_internal is for lib.
add_library(pottsbp_io_internal INTERFACE)
target_link_libraries(pottsbp_io_internal INTERFACE pottsbp_io)
if(BUILD_SHARED_LIBS)
  add_library(pottsbp_io_archive STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:pottsbp_io_objects>)
  target_link_libraries(pottsbp_io_archive PRIVATE pottsbp_internal ${io_dependencies})
  target_link_libraries(pottsbp_io_internal INTERFACE pottsbp_io_archive)
endif()
target_link_libraries(pottsbp_io_internal INTERFACE pottsbp_internal ${io_dependencies})
