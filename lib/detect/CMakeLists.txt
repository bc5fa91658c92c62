target_sources(pottsbp_objects PRIVATE
  answer.cpp assembly.cpp check_options.cpp choice.cpp communities.cpp confidence.cpp cuts.cpp
  detect.cpp division.cpp earlier_result.cpp figures.cpp guests.cpp held_start.cpp locality.cpp
  marginals.cpp names.cpp natural_level.cpp numbering.cpp option_text.cpp pinned_level.cpp region.cpp
  region_answer.cpp resolve.cpp routes.cpp sentences.cpp
  shaping.cpp smoothing.cpp doubtful_pieces.cpp warm_start.cpp with_features.cpp)
