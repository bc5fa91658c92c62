# What the programs share: flags, help, messages, outputs and interrupts.
add_library(pottsbp_frontend STATIC
  arguments.cpp command.cpp console.cpp interrupt.cpp outputs.cpp thread_failure.cpp usage.cpp
  verdict.cpp)
target_include_directories(pottsbp_frontend PUBLIC ..)
target_link_libraries(pottsbp_frontend PUBLIC pottsbp_io_internal fmt::fmt
                                       PRIVATE CLI11::CLI11 Threads::Threads)
