namespace NanoBed.Cli.Tests;

public class HelpTests
{
    [Fact]
    public void HelpSaysThatItIsNoMedicalDevice() => Assert.Contains("Not a medical device", Nanobed.Output("--help"));
}
