// The benchmark gives the extensive form to solvers that the product does not use.
[assembly: System.Runtime.CompilerServices.InternalsVisibleTo("EnergyMesh.Benchmarks")]
