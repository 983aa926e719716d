using NanoBed.VirtualBed;
using NanoBed.VirtualBed.Sleepers;

namespace NanoBed.Cli.Tests.Serving;

/// <summary>The firmware on the virtual bed, with its UART on a pseudo-terminal, at a few times real speed.</summary>
internal sealed class CabledBed : IDisposable
{
    private readonly PseudoTerminal _terminal = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Task _running;
    private volatile bool _isRestartWanted;

    public CabledBed(bool hearsHost = true)
    {
        var rig = new BedRig(new RigOptions(Sleeper) { HasRandomBootIds = true });
        rig.Uart.Sent = _terminal.Write;
        _running = Task.Factory.StartNew(() => Run(rig, hearsHost), TaskCreationOptions.LongRunning);
    }

    public Sleeper Sleeper { get; } = new(SleeperProfile.Varied(2), NightScript.Still(3600));

    public string PortName => _terminal.PortName;

    public void Restart() => _isRestartWanted = true;

    public void Dispose()
    {
        _stop.Cancel();
        _running.Wait();
        _terminal.Dispose();
    }

    private void Run(BedRig rig, bool hearsHost)
    {
        while (!_stop.IsCancellationRequested)
        {
            if (_isRestartWanted)
            {
                _isRestartWanted = false;
                rig.Restart();
                _terminal.Write("ets Jul 29 2019 12:21:46\r\n\r\nrst:0x1 (POWERON_RESET),boot:0x13\r\n"u8);
            }

            var fromHost = _terminal.Read();
            rig.Uart.Receive(hearsHost ? fromHost : []);
            rig.RunFor(0.05);
            Thread.Sleep(10);
        }
    }
}
