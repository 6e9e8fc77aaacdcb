using Anomaly.Host.Storage;

namespace Anomaly.Host.Tests.Storage;

public sealed class StorageSettingsTests
{
    [Theory]
    [InlineData("500")]
    [InlineData("0GB")]
    [InlineData("1.5GB")]
    public void A_size_needs_a_whole_number_and_a_unit(string text) => Assert.Contains(
        "such as 500MB", Assert.Throws<FormatException>(() => StorageSettings.RetentionSize.Parse([text])).Message);
}
