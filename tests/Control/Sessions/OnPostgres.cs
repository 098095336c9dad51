using EnergyMesh.TestSupport;

namespace EnergyMesh.Control.Tests.Sessions;

public sealed class PostgresDayTests : DayTests, IOnPostgres;

public sealed class PostgresMeasurementTests : MeasurementTests, IOnPostgres;

public sealed class PostgresRequestTests : RequestTests, IOnPostgres;

public sealed class PostgresStorageTests : StorageTests, IOnPostgres;
