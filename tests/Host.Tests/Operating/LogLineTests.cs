using System.Text.Json;
using Anomaly.Host.Service;
using Anomaly.Host.Telemetry;
using Anomaly.Host.Tests.Api;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Anomaly.Host.Tests.Operating;

public sealed class LogLineTests
{
    private const string Unruly = "Zürich\n\u001b[2J\u009b\u202e\u2028!";
    private const string Tamed = "Zürich ?[2J?? !";

    [Theory]
    [InlineData("plain", @"^\d{4}-\d\d-\d\dT[\d:.]{12}Z warning: ")]
    [InlineData("journal", "^<4>Z")]
    public void Text_from_input_stays_text_on_one_line(string format, string beginning)
    {
        var line = Write(format, new InvalidOperationException(Unruly));

        Assert.Matches(beginning, line);
        Assert.EndsWith($"{Tamed} (InvalidOperationException): {Tamed}\n", line, StringComparison.Ordinal);
    }

    [Fact]
    public void A_JSON_line_has_the_entrys_fields()
    {
        var line = JsonSerializer.Deserialize<JsonElement>(Write("json", null));

        Assert.Equal("warning", line.GetProperty("level").GetString());
        Assert.Equal(Tamed, line.GetProperty("message").GetString());
        Assert.Equal(Tamed, line.GetProperty("interface_name").GetString());
        Assert.Equal(7, line.GetProperty("count").GetInt32());
    }

    private static string Write(string format, Exception? failure)
    {
        var settings = TestWebHost.SettingsOf($"log-format={format}");
        var fields = new Dictionary<string, object?> { ["InterfaceName"] = Unruly, ["Count"] = 7 };
        var entry = new LogEntry<object>(LogLevel.Warning, "Anomaly.Test", 0, fields, failure, (_, _) => Unruly);
        using var text = new StringWriter { NewLine = "\n" };
        new LogLineFormatter(new LiveSettings(settings, () => settings), TimeProvider.System).Write(entry, null, text);
        return text.ToString();
    }
}
