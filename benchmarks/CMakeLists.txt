add_executable(matrix_product matrix_product.cc)
target_link_libraries(matrix_product PRIVATE emapr::emapr)
