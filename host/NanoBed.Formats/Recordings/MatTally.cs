using NanoBed.Protocol;

namespace NanoBed.Formats.Recordings;

/// <summary>Counts the mat frames that pass while a recording is read for its signal.</summary>
internal sealed class MatTally
{
    private readonly MatFrameDecoder _decoder = new();

    public FrameShape Shape { get; private set; }

    public double RateHz { get; private set; }

    public long Frames { get; private set; }

    public void Add(Packet packet)
    {
        if (packet.Type == PacketType.Mat && _decoder.Decode(packet) && Frames++ == 0)
        {
            (Shape, RateHz) = (new FrameShape(_decoder.Rows, _decoder.Cols), RecordingFrames.RateOf(_decoder));
        }
    }
}
