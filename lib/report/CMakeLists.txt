target_sources(pottsbp_io_objects PRIVATE charts.cpp digest.cpp discs.cpp drawing.cpp finer.cpp layout.cpp
                                          markup.cpp plot.cpp report.cpp tables.cpp verdict.cpp)
