namespace EnergyMesh.Dashboard.Access;

/// <summary>What kept someone from signing in.</summary>
public enum SignInFault
{
    Key,
    Provider,
    Account,

    /// <summary>The provider refuses this server's client id, secret, scopes or address.</summary>
    Client,

    /// <summary>The provider does not answer.</summary>
    Unreachable,
}
