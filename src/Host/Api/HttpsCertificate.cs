using Anomaly.Host.Settings;
using Anomaly.Host.Terminal;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace Anomaly.Host.Api;

/// <summary>Reads the HTTPS certificate and key from PEM files.</summary>
internal static class HttpsCertificate
{
    /// <returns>Null for plain HTTP.</returns>
    /// <exception cref="CommandException">A file is missing or invalid.</exception>
    public static HttpsConnectionAdapterOptions? OptionsOf(SettingValues settings)
    {
        if (settings.Get(ApiSettings.Certificate) is not { } path)
        {
            return null;
        }

        return new()
        {
            ServerCertificate = PemFiles.WithKey(path, settings.Get(ApiSettings.Key), ApiSettings.Key),
            ServerCertificateChain = PemFiles.ChainIn(path),
        };
    }

    public static string? FaultOf(SettingValues settings)
    {
        try
        {
            var hasOnlyKey = OptionsOf(settings) is null && settings.Get(ApiSettings.Key) is not null;
            return hasOnlyKey ? "--https-key needs --https-certificate" : null;
        }
        catch (CommandException fault)
        {
            return fault.Message;
        }
    }
}
