namespace EnergyMesh.Dashboard.Access;

/// <summary>What kept someone from signing in.</summary>
public enum SignInFault
{
    Key,
    Provider,
    Account,
}
