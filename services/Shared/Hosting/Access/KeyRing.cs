using System.Security.Cryptography;
using System.Text;

namespace EnergyMesh.Hosting;

/// <summary>Recognises secrets. How long it takes says nothing about them.</summary>
public sealed class KeyRing(IEnumerable<string> keys)
{
    private readonly byte[][] digests = [.. keys.Select(Digest)];

    /// <summary>Stands for a key in a cookie, without giving it away.</summary>
    public static string Fingerprint(string key) => Convert.ToHexString(Digest(key));

    public bool Has(string key) => HasDigest(Digest(key));

    public bool HasFingerprint(string fingerprint) => HasDigest(Convert.FromHexString(fingerprint));

    private static byte[] Digest(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

    private bool HasDigest(byte[] digest) =>
        digests.Any(known => CryptographicOperations.FixedTimeEquals(known, digest));
}
