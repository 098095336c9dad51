using EnergyMesh.TestSupport;

namespace EnergyMesh.Runs.Tests;

public sealed class PostgresCancelTests : CancelTests, IOnPostgres;

public sealed class PostgresEventTests : EventTests, IOnPostgres;

public sealed class PostgresHttpTests : HttpTests, IOnPostgres;

public sealed class PostgresIntakeTests : IntakeTests, IOnPostgres;

public sealed class PostgresRefusalTests : RefusalTests, IOnPostgres;

public sealed class PostgresRunTests : RunTests, IOnPostgres;

public sealed class PostgresShutdownTests : ShutdownTests, IOnPostgres;

public sealed class PostgresTriesTests : TriesTests, IOnPostgres;
