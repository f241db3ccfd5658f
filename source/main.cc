#include <emapr/base/error.h>
#include <emapr/base/interrupt.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/input/read_case.h>
#include <emapr/mesh/formats/read_mesh.h>
#include <emapr/mesh/survey/describe_mesh.h>
#include <emapr/study/study.h>

#include <iostream>

namespace emapr {
namespace {

void execute(const CommandLine& command, MPI_Comm comm) {
  using Action = CommandLine::Action;
  Log log(comm, &std::cout);
  if (command.action == Action::help)
    return log.line(help_text());
  if (command.action == Action::version)
    return log.line("emapr " + version());
  if (command.action == Action::print_parameters)
    return log.line(parameter_reference());
  if (mpi::any(mpi::rank(comm) == 0 && looks_like_mesh(command.case_file), comm))
    return agree_on_errors(comm, [&] {
      if (mpi::rank(comm) == 0)
        log.line(describe_mesh(command));
    });

  const Start start = command.resume ? Start::resume : command.overwrite ? Start::overwrite : Start::refuse_checkpoints;
  Case settings = read_case(command, comm);
  if (settings.study.constant && command.action == Action::validate) {
    validate_study(settings, comm, log, start);
    return log.line("The case is valid.");
  }
  if (settings.study.constant)
    return run_study(settings, comm, log, start);
  Simulation simulation(std::move(settings), comm, log, start);
  if (command.action == Action::validate) {
    simulation.validate();
    return log.line("The case is valid.");
  }
  catch_interrupts();
  simulation.run();
}

// mpirun stops every rank when one fails, so none leaves before the message is out.
int report_once(const std::exception& error, int status, MPI_Comm comm) {
  if (mpi::rank(comm) == 0)
    std::cerr << "Error: " << error.what() << std::endl;
  MPI_Barrier(comm);
  return status;
}

// The other ranks know nothing of this error, and would wait for ever.
int abort_all(const std::string& message, MPI_Comm comm) {
  std::cerr << "Error: " << message << std::endl;
  if (mpi::size(comm) > 1)
    MPI_Abort(comm, 1);
  return 1;
}

} // namespace
} // namespace emapr

int main(int argc, char** argv) {
  using namespace emapr;
  catch_stop_request();
  const mpi::Session session;
  try {
    execute(parse_command_line({argv + 1, argv + argc}), MPI_COMM_WORLD);
    return 0;
  } catch (const InputError& error) {
    return report_once(error, 2, MPI_COMM_WORLD);
  } catch (const RunError& error) {
    return report_once(error, 1, MPI_COMM_WORLD);
  } catch (const std::bad_alloc&) {
    return abort_all("out of memory. Use a coarser mesh, more machines, or 'solver/preconditioner = multigrid'.",
                     MPI_COMM_WORLD);
  } catch (const std::exception& error) {
    return abort_all(error.what(), MPI_COMM_WORLD);
  }
}
