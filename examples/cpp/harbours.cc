#include <berm/berm.h>

#include <iostream>

// Runs a case once for each row of a table.
int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "usage: harbours CASE TABLE\n";
    return 2;
  }
  try {
    const berm::Study study = berm::Run(berm::Case::FromFile(argv[1]), {.table = berm::TableSource{argv[2]}});
    std::cout << berm::ToJson(study);
    return static_cast<int>(study.status);
  } catch (const berm::InputError& error) {
    std::cerr << error.what() << '\n';
    return 2;
  }
}
