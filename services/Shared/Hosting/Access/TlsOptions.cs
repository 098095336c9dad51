using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace EnergyMesh.Hosting;

/// <summary>The certificate of both ports, as PEM files. Without one, they speak plain text.</summary>
public sealed record TlsOptions
{
    /// <summary>The server's certificate, followed by any intermediate ones.</summary>
    public string? CertificateFile { get; init; }

    /// <summary>Its private key, if that is not in the same file.</summary>
    public string? KeyFile { get; init; }

    internal HttpsConnectionAdapterOptions? Load()
    {
        if (CertificateFile is null)
        {
            return KeyFile is null
                ? null
                : throw new InvalidOperationException("Tls:KeyFile needs Tls:CertificateFile.");
        }

        try
        {
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(CertificateFile);

            // Windows cannot serve with a key that lives only in memory, and a round trip gives it one that it can.
            using var pem = X509Certificate2.CreateFromPemFile(CertificateFile, KeyFile);
            var certificate = X509CertificateLoader.LoadPkcs12(pem.Export(X509ContentType.Pkcs12), password: null);
            return new() { ServerCertificate = certificate, ServerCertificateChain = chain };
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new InvalidOperationException(
                $"Tls:CertificateFile and Tls:KeyFile must be a PEM certificate and its key. {error.Message}", error);
        }
    }
}
