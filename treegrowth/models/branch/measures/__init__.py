"""What is measured on trees and stands. Measuring changes nothing."""
