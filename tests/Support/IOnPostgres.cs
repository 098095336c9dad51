namespace EnergyMesh.TestSupport;

/// <summary>Marks a class of tests whose services keep their tables in a <see cref="TestDatabase"/>.</summary>
public interface IOnPostgres;
