target_sources(pottsbp_objects PRIVATE
  check_options.cpp communities.cpp detect.cpp driver.cpp figures.cpp marginals.cpp names.cpp
  numbering.cpp resolve.cpp sentences.cpp shaping.cpp strays.cpp)
