using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Anomaly.Host.Terminal;

namespace Anomaly.Host.Settings;

/// <summary>Reads certificates and keys. A missing or invalid file throws <see cref="CommandException"/>.</summary>
internal static class PemFiles
{
    /// <summary>The file's first certificate, with its private key.</summary>
    /// <param name="keyPath">Null if the key is in the same file.</param>
    public static X509Certificate2 WithKey(string path, string? keyPath, ISetting keySetting)
    {
        var certificate = ChainIn(path)[0].ExportCertificatePem();
        try
        {
            var own = X509Certificate2.CreateFromPem(certificate, ReferencedFileReader.Read(keyPath ?? path));

            // On Windows, a TLS server cannot use a key that exists only in memory.
            return OperatingSystem.IsWindows()
                ? X509CertificateLoader.LoadPkcs12(own.Export(X509ContentType.Pkcs12), password: null)
                : own;
        }
        catch (Exception faulty) when (faulty is CryptographicException or ArgumentException)
        {
            throw ReferencedFileReader.Fault(
                $"{keyPath ?? path}: no unencrypted PEM key that matches the certificate; "
                + $"name it with --{keySetting.Name}");
        }
    }

    public static X509Certificate2Collection ChainIn(string path)
    {
        var chain = new X509Certificate2Collection();
        try
        {
            chain.ImportFromPem(ReferencedFileReader.Read(path));
        }
        catch (CryptographicException)
        {
            throw ReferencedFileReader.Fault($"{path}: a certificate in it is damaged");
        }

        return chain.Count > 0 ? chain : throw ReferencedFileReader.Fault($"{path}: it holds no PEM certificate");
    }
}
