using System;

namespace Tremor.Protocol.Link;

/// <summary>Finds frames in a byte stream that may hold noise, with a bound on the work of each call.</summary>
/// <param name="searchBytes">How much noise one call may step over. Beyond it, all that was received is dropped.</param>
internal sealed class FrameReceiver(int maximumPayload, int searchBytes)
{
    // Stepping over a false start costs the device about as much as this many plain bytes.
    private const int FalseStartCost = 8;

    public readonly byte[] Buffer = new byte[maximumPayload + Frame.OverheadBytes];

    /// <summary>New bytes go into <see cref="Buffer"/> here; add their number to it.</summary>
    public int Count;

    /// <summary>The frame found. Its payload lies at <see cref="Frame.HeaderBytes"/> until it is released.</summary>
    public int Version;
    public int Type;
    public int Sequence;
    public int PayloadBytes;

    public bool TryTake()
    {
        byte[] buffer = Buffer;
        int lastStart = Count - Frame.HeaderBytes;
        int effort = searchBytes;
        int at = 0;
        for (; at <= lastStart; at++)
        {
            if (buffer[at] == Frame.Sync)
            {
                int length = LittleEndian.ReadUInt16(buffer, at + 5);
                if (length <= maximumPayload && Frame.HasSoundHeader(buffer, at))
                {
                    if (at + Frame.OverheadBytes + length > Count)
                    {
                        break;
                    }

                    if (Checksum.IsSealed(buffer, at, Frame.HeaderBytes + length))
                    {
                        SkipNoise(at);
                        Version = buffer[1];
                        Type = buffer[2];
                        Sequence = LittleEndian.ReadUInt16(buffer, 3);
                        PayloadBytes = length;
                        return true;
                    }

                    effort -= FalseStartCost;
                }

                effort -= FalseStartCost;
            }

            if (--effort < 0)
            {
                at = Count;
                break;
            }
        }

        SkipNoise(at);
        return false;
    }

    public void Release() => Drop(Frame.OverheadBytes + PayloadBytes);

    /// <summary>Gives up on a frame whose end never came, so that any behind it can be found.</summary>
    public void AbandonPartial() => SkipNoise(Count >= Frame.HeaderBytes ? 1 : Count);

    private void SkipNoise(int bytes)
    {
        if (bytes > 0)
        {
            Drop(bytes);
        }
    }

    private void Drop(int bytes)
    {
        Count -= bytes;
        if (Count > 0)
        {
            Array.Copy(Buffer, bytes, Buffer, 0, Count);
        }
    }
}
