using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using EnergyMesh.Hosting;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.AuthenticatedEncryption.ConfigurationModel;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.AspNetCore.DataProtection.Repositories;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace EnergyMesh.Dashboard.Access;

/// <summary>
/// The data-protection keys behind cookies and the state that Blazor sends to the browser. One server keeps them with
/// its data. Replicas each derive the same key from a shared secret, and so need no shared disk.
/// </summary>
internal sealed class CookieKeys(string secret) : IXmlRepository
{
    public static void Register(WebApplicationBuilder builder, MeshOptions options)
    {
        builder.Services.AddDataProtection().SetApplicationName("EnergyMesh");
        builder.Services.AddOptions<KeyManagementOptions>().Configure<ILoggerFactory>((keys, logs) =>
        {
            keys.AutoGenerateKeys = options.Access.CookieSecret is null;
            keys.XmlRepository = options.Access.CookieSecret is { } secret
                ? new CookieKeys(secret)
                : new FileSystemXmlRepository(new(Path.Combine(options.DataDir, "dashboard-keys")), logs);
        });

        // Neither is a fault: only its owner can read a key file, and a cookie made with another key is replaced.
        builder.Logging
            .AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error)
            .AddFilter("Microsoft.AspNetCore.Antiforgery", LogLevel.Critical);
    }

    public IReadOnlyCollection<XElement> GetAllElements()
    {
        var key = new AuthenticatedEncryptorDescriptor(new(), new Secret(Derive("key", 64))).ExportToXml();
        return
        [
            new XElement(
                "key",
                new XAttribute("id", new Guid(Derive("id", 16))),
                new XAttribute("version", 1),
                new XElement("creationDate", DateTimeOffset.UnixEpoch),
                new XElement("activationDate", DateTimeOffset.UnixEpoch),
                new XElement("expirationDate", DateTimeOffset.UnixEpoch.AddYears(1000)),
                new XElement(
                    "descriptor",
                    new XAttribute("deserializerType", key.DeserializerType.AssemblyQualifiedName!),
                    key.SerializedDescriptorElement)),
        ];
    }

    public void StoreElement(XElement element, string friendlyName) =>
        throw new NotSupportedException("The key changes only with Access:CookieSecret.");

    private byte[] Derive(string purpose, int length) => HKDF.DeriveKey(
        HashAlgorithmName.SHA256, Encoding.UTF8.GetBytes(secret), length, info: Encoding.UTF8.GetBytes(purpose));
}
