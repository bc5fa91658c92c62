target_sources(pottsbp_objects PRIVATE
  blend.cpp classes.cpp classify.cpp clues.cpp diffusion.cpp known.cpp one_class.cpp)
